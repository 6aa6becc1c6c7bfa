#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "platform/platform.hpp"

namespace orme::cli::platform {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const std::string& path) {
    std::error_code error;
    const fs::path full = fs::weakly_canonical(fs::absolute(path, error), error);
    return error ? fs::path(path) : full;
}

constexpr std::array kDeferredSignals = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
using SignalAction = struct sigaction;
std::array<SignalAction, kDeferredSignals.size()> earlier_actions;
int deferrals = 0;
std::atomic<int> received_signal = 0;  // any of the library's threads may run the handler

}  // namespace

std::vector<std::string> start_process(int argc, char** argv) {
    std::signal(SIGXFSZ, SIG_IGN);  // so that a limit on file size is a failed write, which is cleaned up
    // The first file to be opened would take a closed stream's number, and its output. A stand-in fails as it would.
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
    return {argv + std::min(argc, 1), argv + argc};
}

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) == 1; }

std::optional<FileStatus> status_of(const std::string& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) return std::nullopt;
    using Kind = FileStatus::Kind;
    const Kind kind = S_ISREG(status.st_mode) ? Kind::regular : S_ISDIR(status.st_mode) ? Kind::folder : Kind::other;
    return FileStatus{kind, static_cast<std::uint64_t>(status.st_size), status.st_ino};
}

bool is_same_file(const std::string& a, const std::string& b) {
    std::error_code error;
    return fs::equivalent(a, b, error) || resolved(a) == resolved(b);
}

File open_to_read(const std::string& path) { return File(std::fopen(path.c_str(), "rb")); }

bool seek(std::FILE* file, std::uint64_t offset) { return fseeko(file, static_cast<off_t>(offset), SEEK_SET) == 0; }

bool wait_for_input(std::FILE* file, int milliseconds) {
    pollfd wanted{fileno(file), POLLIN, 0};
    const int ready = poll(&wanted, 1, milliseconds);
    return ready > 0 || (ready < 0 && errno != EINTR);
}

std::optional<std::size_t> read_some(std::FILE* file, char* out, std::size_t capacity) {
    for (;;) {
        const ssize_t size = read(fileno(file), out, capacity);
        if (size >= 0) return static_cast<std::size_t>(size);
        if (errno == EAGAIN) {  // whoever made the pipe left it non-blocking
            wait_for_input(file, -1);
        } else if (errno != EINTR) {
            return std::nullopt;
        }
    }
}

File open_to_write(const std::string& path, bool appends) {
    return File(std::fopen(path.c_str(), appends ? "ab" : "wb"));
}

// A pipe that is ready takes PIPE_BUF bytes without blocking. Where a signal ends the process anyway, any size will do.
std::optional<std::size_t> write_unless_stopped(std::FILE* file, std::string_view text, int milliseconds) {
    std::size_t written = 0;
    while (written < text.size()) {
        const bool is_stopping = stop_is_requested();
        pollfd wanted{fileno(file), POLLOUT, 0};
        const int ready = poll(&wanted, 1, milliseconds);
        if (ready == 0 && is_stopping) break;
        if (ready == 0 || (ready < 0 && errno == EINTR)) continue;
        const std::string_view piece = text.substr(written, deferrals > 0 ? PIPE_BUF : text.size());
        const ssize_t size = write(fileno(file), piece.data(), piece.size());
        if (size < 0 && errno != EINTR && errno != EAGAIN) return std::nullopt;
        written += static_cast<std::size_t>(std::max<ssize_t>(size, 0));
    }
    return written;
}

bool reader_left_some(std::FILE* file, int milliseconds) {
    constexpr int step = 2;
    struct stat status {};
    if (fstat(fileno(file), &status) != 0 || !S_ISFIFO(status.st_mode)) return false;
    for (int waited = 0;; waited += step) {
        pollfd wanted{fileno(file), 0, 0};
        const bool has_gone =
            poll(&wanted, 1, waited > 0 ? step : 0) > 0 && (wanted.revents & (POLLERR | POLLHUP)) != 0;
        int unread = 0;
        if (ioctl(fileno(file), FIONREAD, &unread) != 0 || unread == 0) return false;
        errno = EPIPE;
        if (has_gone || waited >= milliseconds) return has_gone;
    }
}

File open_scratch_file() {
    std::error_code error;
    std::string path = (fs::temp_directory_path(error) / "orme-XXXXXX").string();
    const int descriptor = error ? -1 : mkstemp(path.data());
    if (descriptor < 0) return nullptr;
    unlink(path.c_str());
    return File(fdopen(descriptor, "w+b"));
}

bool is_device(const std::string& path) {
    std::error_code error;
    return fs::is_other(path, error) || path.starts_with("/dev/std") || path.starts_with("/dev/fd/");
}

// Standard output and error are shared and not opened again: a file behind them would get a second position, and later
// text would overwrite this.
File open_device(const std::string& path) {
    const int shared = path == "/dev/stdout" ? STDOUT_FILENO : path == "/dev/stderr" ? STDERR_FILENO : -1;
    return File(shared < 0 ? std::fopen(path.c_str(), "ab") : fdopen(dup(shared), "wb"));
}

DeferredStop::DeferredStop() {
    if (deferrals++ > 0) return;
    SignalAction action{};
    action.sa_handler = [](int signal) { received_signal = signal; };
    action.sa_flags = SA_RESTART;
    for (std::size_t i = 0; i < kDeferredSignals.size(); ++i) {
        sigaction(kDeferredSignals[i], nullptr, &earlier_actions[i]);
        if (earlier_actions[i].sa_handler != SIG_IGN) sigaction(kDeferredSignals[i], &action, nullptr);
    }
}

DeferredStop::~DeferredStop() {
    if (--deferrals > 0) return;
    for (std::size_t i = 0; i < kDeferredSignals.size(); ++i) {
        sigaction(kDeferredSignals[i], &earlier_actions[i], nullptr);
    }
    if (received_signal != 0) std::raise(received_signal);
}

bool stop_is_requested() { return received_signal != 0; }

}  // namespace orme::cli::platform
