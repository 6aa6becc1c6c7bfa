// platform.hpp for Windows 10 and later.
#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <fcntl.h>
#include <io.h>
#include <windows.h>
// This one needs windows.h before it.
#include <shellapi.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <utility>

#include "base/os.hpp"
#include "base/wide_text.hpp"
#include "platform/platform.hpp"

namespace orme::cli::platform {
namespace {

constexpr DWORD kPollMilliseconds = 10;

UINT earlier_code_page = 0;
int deferrals = 0;
std::atomic<bool> stop_requested = false;

HANDLE handle_of(std::FILE* file) { return reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(file))); }

// Windows has no such files, but scripts that are written for every system use these names.
std::FILE* standard_stream(const std::string& path) {
    return path == "/dev/stdin" ? stdin : path == "/dev/stdout" ? stdout : path == "/dev/stderr" ? stderr : nullptr;
}

std::string device_name(const std::string& path) { return path == "/dev/null" ? "NUL" : path; }

File open(const std::string& path, const char* mode) {
    if (std::FILE* stream = standard_stream(path)) return File(_fdopen(_dup(_fileno(stream)), mode));
    return File(os::open_file(device_name(path), mode).release());
}

std::optional<FileStatus> status_of_handle(HANDLE handle) {
    BY_HANDLE_FILE_INFORMATION facts{};
    if (GetFileType(handle) != FILE_TYPE_DISK) return FileStatus{};
    if (GetFileInformationByHandle(handle, &facts) == 0) {
        errno = EIO;
        return std::nullopt;
    }
    const auto joined = [](DWORD high, DWORD low) { return std::uint64_t{high} << 32U | low; };
    const bool folder = (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
    return FileStatus{folder ? FileStatus::Kind::folder : FileStatus::Kind::regular,
                      joined(facts.nFileSizeHigh, facts.nFileSizeLow),
                      joined(facts.nFileIndexHigh ^ facts.dwVolumeSerialNumber, facts.nFileIndexLow)};
}

// Windows runs this on a thread of its own. When a window closes, it ends the process as soon as this returns.
BOOL WINAPI record_stop(DWORD event) {
    stop_requested = true;
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) Sleep(INFINITE);
    return TRUE;
}

void restore_console() {
    std::fflush(nullptr);
    if (earlier_code_page != 0) SetConsoleOutputCP(earlier_code_page);
}

}  // namespace

// main's own arguments are in a code page that cannot hold every name.
std::vector<std::string> start_process(int /*argc*/, char** /*argv*/) {
    for (std::FILE* stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
    earlier_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    std::atexit(restore_console);

    int count = 0;
    const std::unique_ptr<wchar_t*, decltype(&LocalFree)> wide(CommandLineToArgvW(GetCommandLineW(), &count),
                                                               LocalFree);
    if (!wide) throw std::bad_alloc();
    std::vector<std::string> arguments;
    for (int i = 1; i < count; ++i) arguments.push_back(os::narrow(wide.get()[i]));
    return arguments;
}

// _isatty would also say yes to NUL.
bool is_terminal(std::FILE* stream) {
    DWORD mode = 0;
    return GetConsoleMode(handle_of(stream), &mode) != 0;
}

std::optional<FileStatus> status_of(const std::string& path) {
    if (std::FILE* stream = standard_stream(path)) return status_of_handle(handle_of(stream));
    const std::optional<os::FileKind> kind = os::kind_of(device_name(path));
    if (kind == os::FileKind::kAbsent) errno = ENOENT;
    if (!kind || kind == os::FileKind::kAbsent) return std::nullopt;
    if (kind == os::FileKind::kOther) return FileStatus{};
    const HANDLE handle =
        CreateFileW(os::wide_path(path).c_str(), 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                    OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
    if (handle == INVALID_HANDLE_VALUE) {
        errno = ENOENT;  // it has gone since the look above
        return std::nullopt;
    }
    const std::optional<FileStatus> status = status_of_handle(handle);
    CloseHandle(handle);
    return status;
}

bool is_same_file(const std::string& a, const std::string& b) {
    const std::optional<FileStatus> first = status_of(a);
    const std::optional<FileStatus> second = status_of(b);
    if (first && second && first->identity != 0) return first->identity == second->identity;
    const std::wstring left = os::wide_path(os::follow_links(a));
    const std::wstring right = os::wide_path(os::follow_links(b));
    return CompareStringOrdinal(left.c_str(), -1, right.c_str(), -1, TRUE) == CSTR_EQUAL;
}

// A regular file is shared in full, so that its writer can go on appending, or rename it.
File open_to_read(const std::string& path) {
    return is_device(path) ? open(path, "rb") : File(os::open_to_read(path).release());
}

bool seek(std::FILE* file, std::uint64_t offset) { return os::seek(file, offset); }

// A pipe cannot be waited on, so it is polled. One that is broken counts as ready, and the read finds its end.
bool wait_for_input(std::FILE* file, int milliseconds) {
    const HANDLE handle = handle_of(file);
    const ULONGLONG start = GetTickCount64();
    const auto ready = [&] {
        DWORD waiting = 0;
        if (is_terminal(file)) return WaitForSingleObject(handle, 0) != WAIT_TIMEOUT;
        return GetFileType(handle) != FILE_TYPE_PIPE ||
               PeekNamedPipe(handle, nullptr, 0, nullptr, &waiting, nullptr) == 0 || waiting > 0;
    };
    for (; !ready(); Sleep(kPollMilliseconds)) {
        const bool late = milliseconds >= 0 && GetTickCount64() - start >= static_cast<ULONGLONG>(milliseconds);
        if (late || stop_requested) return false;
    }
    return true;
}

std::optional<std::size_t> read_some(std::FILE* file, char* out, std::size_t capacity) {
    constexpr std::size_t most_at_once = std::size_t{1} << 30U;
    const int size = _read(_fileno(file), out, static_cast<unsigned>(std::min(capacity, most_at_once)));
    return size < 0 ? std::nullopt : std::optional(static_cast<std::size_t>(size));
}

File open_scratch_file() {
    std::array<wchar_t, MAX_PATH + 1> folder{};
    std::array<wchar_t, MAX_PATH + 1> path{};
    if (GetTempPathW(folder.size(), folder.data()) == 0 ||
        GetTempFileNameW(folder.data(), L"orm", 0, path.data()) == 0) {
        errno = GetLastError() == ERROR_ACCESS_DENIED ? EACCES : ENOENT;
        return nullptr;
    }
    // Windows deletes it when its handle closes, also after a kill.
    const int descriptor = _wopen(path.data(), _O_RDWR | _O_BINARY | _O_TEMPORARY | _O_NOINHERIT);
    return File(descriptor < 0 ? nullptr : _fdopen(descriptor, "w+b"));
}

bool is_device(const std::string& path) {
    return standard_stream(path) != nullptr || os::kind_of(device_name(path)) == os::FileKind::kOther;
}

File open_to_write(const std::string& path, bool appends) { return open(path, appends ? "ab" : "wb"); }

// Windows cannot say whether a write to a pipe would block, or what its reader has left.
std::optional<std::size_t> write_unless_stopped(std::FILE* file, std::string_view text, int /*milliseconds*/) {
    if (std::fwrite(text.data(), 1, text.size(), file) != text.size() || std::fflush(file) != 0) return std::nullopt;
    return text.size();
}

bool reader_left_some(std::FILE* /*file*/, int /*milliseconds*/) { return false; }

File open_device(const std::string& path) { return open(path, "wb"); }

DeferredStop::DeferredStop() {
    if (deferrals++ == 0) SetConsoleCtrlHandler(record_stop, TRUE);
}

DeferredStop::~DeferredStop() {
    if (--deferrals > 0) return;
    if (stop_requested) {
        restore_console();
        ExitProcess(STATUS_CONTROL_C_EXIT);
    }
    SetConsoleCtrlHandler(record_stop, FALSE);
}

bool stop_is_requested() { return stop_requested; }

}  // namespace orme::cli::platform

#endif
