// The kinds of flag, each with a message that says what would do.
#pragma once

#include <CLI/CLI.hpp>
#include <charconv>

#include "common/duration.hpp"
#include "common/failure.hpp"
#include "simulate/generator.hpp"

namespace orme::cli {

template <class Value>
using Words = std::vector<std::pair<std::string, Value>>;

// Adds flags to one group of one command.
class Flags {
public:
    Flags(CLI::App& command, std::string group) : command_(command), group_(std::move(group)) {}

    CLI::Option* add(const std::string& name, const std::string& value_name, const std::string& help,
                     const std::function<void(const std::string&)>& take) {
        const auto take_all = [take](const CLI::results_t& values) {
            std::ranges::for_each(values, take);
            return true;
        };
        return command_.add_option(name, take_all, help)->type_name(value_name)->group(group_);
    }

    void text(const std::string& name, const std::string& value_name, const std::string& help, std::string& field) {
        add(name, value_name, help, [&field, name](const std::string& value) {
            if (value.empty()) refuse(name, " is empty");
            field = value;
        });
    }

    void list(const std::string& name, const std::string& value_name, const std::string& help,
              std::vector<std::string>& field) {
        add(name, value_name, help, [&field](const std::string& value) {
            field.push_back(value);
        })->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    }

    void toggle(const std::string& name, const std::string& help, bool& field) {
        command_.add_flag(name, field, help)->group(group_);
    }

    // Not CLI11's conversions, which read 010 as eight and -1 as a huge number.
    template <class Value, class Field>
    void number(const std::string& name, const std::string& help, Field& field, Value least, Value most) {
        add(name, std::is_integral_v<Value> ? "N" : "X", help, [&field, name, least, most](const std::string& text) {
            Value value{};
            const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
            if (error != std::errc() || end != text.data() + text.size() || !(value >= least && value <= most)) {
                refuse(name, " is ", quote(text), ", but must be a ", std::is_integral_v<Value> ? "whole " : "",
                       "number from ", least, " to ", most);
            }
            field = value;
        });
    }

    template <class Field>
    void duration(const std::string& name, const std::string& help, Field& field, Nanos least) {
        add(name, "DURATION", help, [&field, name, least](const std::string& text) {
            const std::optional<Nanos> length = read_duration(text);
            if (!length || *length < least) {
                refuse(name, " is ", quote(text),
                       ", but must be a length of time such as 500ms, 30s, 10m, 1h30m, 1d or ",
                       "1w, of at most ten years");
            }
            field = *length;
        });
    }

    template <class Value>
    void choice(const std::string& name, const std::string& help, Value& field, const Words<Value>& words) {
        std::vector<std::string> names;
        for (const auto& word : words) names.push_back(word.first);
        const std::string all = listed(names, names.size());
        add(name, "WORD", help, [&field, name, words, all](const std::string& text) {
            const auto found =
                std::ranges::find_if(words, [&](const auto& word) { return squashed(word.first) == squashed(text); });
            if (found == words.end()) refuse(name, " is ", quote(text), ", but must be one of: ", all);
            field = found->second;
        });
    }

    template <class Kind, std::size_t size>
    void choice(const std::string& name, std::string help, Kind& field,
                const std::array<simulation::Choice<Kind>, size>& choices) {
        Words<Kind> words;
        for (const auto& entry : choices) {
            words.emplace_back(entry.name, entry.kind);
            help += concat("\n  ", entry.name, entry.kind == field ? " (default)" : "", ": ", entry.meaning);
        }
        choice(name, help, field, words);
    }

private:
    CLI::App& command_;
    std::string group_;
};

}  // namespace orme::cli
