// What a method must do.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "core/options.hpp"
#include "core/round.hpp"
#include "kernels/parallel.hpp"

namespace orme {

class Reader;
class Writer;
struct Explanation;

// The last round's results. A method's commit finds each vector at its full size, and the reporters filled in.
struct Results {
    std::vector<double> estimate;
    std::vector<double> standard_error;
    std::vector<Source> reporters;      // rising; a method may strike out those whose values it could not use
    std::vector<double> round_weights;  // one for each reporter, if the method rates sources
    unsigned warnings = 0;              // a method adds its own
};

// A push is measure, prepare and commit, on the same round. The first two may throw, and so change nothing but scratch
// space and capacities; the push may also be dropped after either.
class Method {
public:
    Method() = default;
    Method(const Method&) = default;
    Method& operator=(const Method&) = delete;
    virtual ~Method() = default;

    virtual std::unique_ptr<Method> clone() const = 0;

    // Work on this process's coordinates alone. In a sharded round, the numbers returned are then summed in place over
    // all shards.
    virtual std::span<double> measure(const Round& /*round*/, Team /*team*/) { return {}; }
    // After that sum, a method may take rows out of the round, which is then measured once more. Returns whether it
    // did.
    virtual bool drop_rows(Round& /*round*/) { return false; }
    virtual void prepare(const Round& round, Team team) = 0;
    virtual void commit(const Round& round, Team team, Results& results) noexcept = 0;

    // Drops all that a source held, and moves the later sources down by one.
    virtual void forget(Source source) noexcept = 0;

    virtual bool can_shard() const noexcept { return false; }
    virtual bool rates_sources() const noexcept { return false; }
    // One value for each known source. Called only if the method rates sources.
    virtual void trust(std::span<double> /*out*/) const noexcept {}
    // Likewise, if the settings ask for them. The offsets are a row of `dim` for each source.
    virtual void offsets(std::span<double> /*out*/, std::size_t /*dim*/) const {}
    virtual void noise(std::span<double> /*out*/) const {}
    // Of the last round; null if the method has none.
    virtual const Explanation* explanation() const noexcept { return nullptr; }

    virtual void save(Writer& writer) const = 0;
    // Fills a newly made method, trusting nothing that it reads.
    virtual void load(Reader& reader, std::size_t known_sources) = 0;
};

}  // namespace orme
