// Child processes, for tests on POSIX systems.
#pragma once

#include <sys/wait.h>
#include <unistd.h>

namespace support {

// A user and a group that own nothing else.
constexpr uid_t kOtherUser = 54321;

// Runs `work` in a child, whose exit status is its result. Returns the status as waitpid gives it.
template <class Work>
int in_child(const Work& work) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(120);  // a hang fails the test, and does not outlast it
        _exit(work());
    }
    int status = -1;
    waitpid(child, &status, 0);
    return status;
}

}  // namespace support
