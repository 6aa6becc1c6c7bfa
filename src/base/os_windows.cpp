// os.hpp for Windows 10 and later.
#ifdef _WIN32

#undef _WIN32_WINNT
#define _WIN32_WINNT 0x0A00
#define WIN32_LEAN_AND_MEAN
#include <fcntl.h>
#include <io.h>
#include <pthread.h>
#include <windows.h>

#include <cerrno>
#include <cstring>
#include <vector>

#include "base/os.hpp"
#include "base/wide_text.hpp"

namespace orme::os {
namespace {

constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
// A virus scanner or an indexer holds a new file for a moment, during which Windows refuses to rename or open it.
constexpr int kTries = 50;
constexpr DWORD kPauseMilliseconds = 20;

struct Close {
    void operator()(HANDLE handle) const noexcept { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, Close>;

int errno_of(DWORD error) noexcept {
    switch (error) {
        case ERROR_FILE_NOT_FOUND:
        case ERROR_PATH_NOT_FOUND:
        case ERROR_INVALID_DRIVE:
        case ERROR_BAD_NETPATH:
            return ENOENT;
        case ERROR_FILE_EXISTS:
        case ERROR_ALREADY_EXISTS:
            return EEXIST;
        case ERROR_ACCESS_DENIED:
        case ERROR_WRITE_PROTECT:
            return EACCES;
        case ERROR_SHARING_VIOLATION:
        case ERROR_LOCK_VIOLATION:
            return EBUSY;
        case ERROR_DISK_FULL:
        case ERROR_HANDLE_DISK_FULL:
            return ENOSPC;
        case ERROR_NOT_ENOUGH_MEMORY:
        case ERROR_OUTOFMEMORY:
            return ENOMEM;
        case ERROR_FILENAME_EXCED_RANGE:
            return ENAMETOOLONG;
        case ERROR_INVALID_NAME:
            return EINVAL;
        default:
            return EIO;
    }
}

bool succeeded(BOOL result) noexcept {
    if (result == 0) errno = errno_of(GetLastError());
    return result != 0;
}

Handle open_handle(const std::string& path, DWORD access, DWORD share, DWORD disposition, DWORD flags,
                   SECURITY_ATTRIBUTES* security = nullptr) {
    const std::wstring name = wide_path(path);
    const HANDLE handle = CreateFileW(name.c_str(), access, share, security, disposition, flags, nullptr);
    return Handle(succeeded(handle != INVALID_HANDLE_VALUE) ? handle : nullptr);
}

FileHandle buffered(Handle handle, int flags, const char* mode) noexcept {
    const int descriptor = handle ? _open_osfhandle(reinterpret_cast<std::intptr_t>(handle.get()), flags) : -1;
    if (descriptor < 0) return nullptr;
    static_cast<void>(handle.release());
    FileHandle file(_fdopen(descriptor, mode));
    if (!file) _close(descriptor);
    return file;
}

HANDLE handle_of(std::FILE* file) noexcept { return reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(file))); }

// Unlike MoveFileEx, this works while a reader has the old file open. Only NTFS and ReFS offer it.
bool rename_as_posix(const std::string& from, const std::wstring& to) {
    constexpr auto rename_info_ex = static_cast<FILE_INFO_BY_HANDLE_CLASS>(22);
    constexpr DWORD replace_with_posix_semantics = 3;
    const Handle file = open_handle(from, DELETE, kShareAll, OPEN_EXISTING, FILE_FLAG_WRITE_THROUGH);
    const std::size_t name_bytes = to.size() * sizeof(wchar_t);
    std::vector<std::byte> bytes(sizeof(FILE_RENAME_INFO) + name_bytes);
    const auto length = static_cast<DWORD>(name_bytes);
    std::memcpy(bytes.data(), &replace_with_posix_semantics, sizeof(DWORD));
    std::memcpy(&bytes[offsetof(FILE_RENAME_INFO, FileNameLength)], &length, sizeof length);
    std::memcpy(&bytes[offsetof(FILE_RENAME_INFO, FileName)], to.data(), name_bytes);
    return file &&
           SetFileInformationByHandle(file.get(), rename_info_ex, bytes.data(), static_cast<DWORD>(bytes.size()));
}

}  // namespace

std::wstring widen(std::string_view text) {
    std::wstring wide(text.size(), L'\0');
    const int size = static_cast<int>(text.size());
    wide.resize(MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text.data(), size, wide.data(), size));
    return wide;
}

std::string narrow(std::wstring_view text) {
    std::string bytes(3 * text.size(), '\0');
    const int size = static_cast<int>(text.size());
    bytes.resize(WideCharToMultiByte(CP_UTF8, 0, text.data(), size, bytes.data(), 3 * size, nullptr, nullptr));
    return bytes;
}

std::wstring wide_path(const std::string& path) {
    const std::wstring given = widen(path);
    std::wstring full(GetFullPathNameW(given.c_str(), 0, nullptr, nullptr), L'\0');
    const DWORD size = GetFullPathNameW(given.c_str(), static_cast<DWORD>(full.size()), full.data(), nullptr);
    if (size == 0 || size >= full.size()) return given;
    full.resize(size);
    if (size < MAX_PATH || full.starts_with(LR"(\\?\)") || full.starts_with(LR"(\\.\)")) return full;
    return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

std::optional<FileKind> kind_of(const std::string& path) {
    // Opening a named pipe would use up a connection.
    if (wide_path(path).starts_with(LR"(\\.\)")) return FileKind::kOther;
    const Handle file = open_handle(path, 0, kShareAll, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
    if (!file) return errno == ENOENT ? std::optional(FileKind::kAbsent) : std::nullopt;
    if (GetFileType(file.get()) != FILE_TYPE_DISK) return FileKind::kOther;
    BY_HANDLE_FILE_INFORMATION facts{};
    if (!succeeded(GetFileInformationByHandle(file.get(), &facts))) return std::nullopt;
    return (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileKind::kFolder : FileKind::kRegular;
}

std::string follow_links(const std::string& path) {
    const DWORD attributes = GetFileAttributesW(wide_path(path).c_str());
    if (attributes == INVALID_FILE_ATTRIBUTES || (attributes & FILE_ATTRIBUTE_REPARSE_POINT) == 0) return path;
    Handle file = open_handle(path, 0, kShareAll, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
    // Windows names only a file that is open, so the end of a dangling link exists until this returns.
    if (!file && errno == ENOENT) {
        file = open_handle(path, DELETE, kShareAll, OPEN_ALWAYS, 0);
        FILE_DISPOSITION_INFO disposal{TRUE};
        if (file && GetLastError() != ERROR_ALREADY_EXISTS) {
            SetFileInformationByHandle(file.get(), FileDispositionInfo, &disposal, sizeof disposal);
        }
    }
    if (!file) return path;
    std::wstring end(GetFinalPathNameByHandleW(file.get(), nullptr, 0, 0), L'\0');
    const DWORD size = GetFinalPathNameByHandleW(file.get(), end.data(), static_cast<DWORD>(end.size()), 0);
    return size == 0 || size >= end.size() ? path : narrow({end.data(), size});
}

bool may_write(const std::string& path) {
    return open_handle(path, FILE_WRITE_DATA, kShareAll, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS) != nullptr;
}

FileHandle open_file(const std::string& path, const char* mode) {
    return FileHandle(_wfopen(wide_path(path).c_str(), (widen(mode) + L"N").c_str()));
}

FileHandle open_to_read(const std::string& path) {
    return buffered(open_handle(path, GENERIC_READ, kShareAll, OPEN_EXISTING, 0), _O_RDONLY, "rb");
}

FileHandle create_like(const std::string& path, const std::string& model) {
    const std::wstring old = wide_path(model);
    // Naming another owner takes a privilege, so the second try keeps the access list alone.
    for (const SECURITY_INFORMATION parts :
         {OWNER_SECURITY_INFORMATION | GROUP_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION,
          DACL_SECURITY_INFORMATION}) {
        DWORD size = 0;
        GetFileSecurityW(old.c_str(), parts, nullptr, 0, &size);
        std::vector<std::byte> descriptor(size);
        if (size == 0 || GetFileSecurityW(old.c_str(), parts, descriptor.data(), size, &size) == 0) continue;
        SECURITY_ATTRIBUTES security{sizeof security, descriptor.data(), FALSE};
        Handle file = open_handle(path, GENERIC_WRITE, 0, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, &security);
        if (file || parts == DACL_SECURITY_INFORMATION) return buffered(std::move(file), _O_WRONLY, "wb");
    }
    return buffered(open_handle(path, GENERIC_WRITE, 0, CREATE_NEW, FILE_ATTRIBUTE_NORMAL), _O_WRONLY, "wb");
}

std::optional<std::uint64_t> size_of(std::FILE* file) noexcept {
    LARGE_INTEGER size{};
    if (!succeeded(GetFileSizeEx(handle_of(file), &size))) return std::nullopt;
    return static_cast<std::uint64_t>(size.QuadPart);
}

bool seek(std::FILE* file, std::uint64_t offset) noexcept {
    return _fseeki64(file, static_cast<std::int64_t>(offset), SEEK_SET) == 0;
}

bool sync(std::FILE* file) noexcept { return std::fflush(file) == 0 && succeeded(FlushFileBuffers(handle_of(file))); }

bool replace(const std::string& from, const std::string& to, const std::string& /*folder*/) {
    const std::wstring source = wide_path(from);
    const std::wstring target = wide_path(to);
    for (int tries = 1;; ++tries) {
        if (succeeded(
                MoveFileExW(source.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))) {
            return true;
        }
        const int code = errno;
        if (code != EACCES && code != EBUSY) return false;
        if (rename_as_posix(from, target)) return true;
        errno = code;
        if (tries == kTries) return false;
        Sleep(kPauseMilliseconds);
    }
}

void remove(const std::string& path) noexcept {
    try {
        DeleteFileW(wide_path(path).c_str());
    } catch (const std::bad_alloc&) {  // the file stays, as after a kill
    }
}

std::optional<std::intptr_t> lock(const std::string& path, bool wait) {
    // An unshared handle is the lock, and Windows deletes the file when the handle closes or its process dies.
    for (int denials = 0; denials < kTries; Sleep(kPauseMilliseconds)) {
        Handle file = open_handle(path, GENERIC_WRITE | DELETE, 0, OPEN_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE);
        if (file) return reinterpret_cast<std::intptr_t>(file.release());
        if (errno == EBUSY && !wait) errno = EAGAIN;
        if (errno != EBUSY && errno != EACCES) return std::nullopt;
        // Access is also denied while the last holder's file is being deleted.
        denials = errno == EACCES ? denials + 1 : 0;
    }
    return std::nullopt;
}

void unlock(const std::string& /*path*/, std::intptr_t handle) noexcept {
    CloseHandle(reinterpret_cast<HANDLE>(handle));
}

unsigned long process_id() noexcept { return GetCurrentProcessId(); }

bool forked() noexcept { return false; }

std::size_t cpu_quota() noexcept {
    JOBOBJECT_CPU_RATE_CONTROL_INFORMATION control{};
    constexpr DWORD capped = JOB_OBJECT_CPU_RATE_CONTROL_ENABLE | JOB_OBJECT_CPU_RATE_CONTROL_HARD_CAP;
    if (QueryInformationJobObject(nullptr, JobObjectCpuRateControlInformation, &control, sizeof control, nullptr) ==
            0 ||
        (control.ControlFlags & capped) != capped) {
        return 0;
    }
    constexpr std::size_t whole_machine = 10'000;
    return (std::size_t{control.CpuRate} * GetActiveProcessorCount(ALL_PROCESSOR_GROUPS) + whole_machine - 1) /
           whole_machine;
}

bool start_background_thread(void* (*body)(void*)) noexcept {
    // The thread would crash if FreeLibrary took its code away.
    HMODULE self = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       reinterpret_cast<LPCWSTR>(body), &self);
    pthread_t thread{};
    if (pthread_create(&thread, nullptr, body, nullptr) != 0) return false;
    pthread_detach(thread);
    return true;
}

// Windows has no cancellation.
DeferredCancellation::DeferredCancellation() noexcept = default;
DeferredCancellation::~DeferredCancellation() = default;

void prefer_large_pages(void* /*memory*/, std::size_t /*bytes*/) noexcept {}

}  // namespace orme::os

#endif
