# Sourced by a test whose first argument is a finished build. Moves to a copy of the sources, in which the manual's
# commands run as written but install nothing on this machine.
# shellcheck shell=bash
# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/common.sh"
build=$(realpath "$1")
make_work_folder
mkdir "$work/clone" "$work/bin"
cd "$work/clone" || exit
cp -r "$root"/{CMakeLists.txt,LICENSE,bindings,cmake,docs,examples,include,pkgconfig,scripts,src,tests} .

prefix=$work/prefix
libraries=$prefix/$(sed -n 's/^CMAKE_INSTALL_LIBDIR:[A-Z]*=//p' "$build/CMakeCache.txt")
export PATH=$work/bin:$PATH PKG_CONFIG_PATH=$libraries/pkgconfig LD_LIBRARY_PATH=$libraries

# stand_in COMMAND: the script on standard input takes the place of that command.
stand_in() {
    { echo '#!/usr/bin/env bash' && cat; } >"$work/bin/$1"
    chmod +x "$work/bin/$1"
}

# scripts/setup checks the names of its groups, and then finds every package installed.
stand_in dpkg-query <<<'echo ii'

# follow PAGE: runs the page's commands, and leaves what they print in $work/printed.
follow() {
    blocks_of "$1" sh >"$work/commands"
    # A command that fails before && does not end a script, so each line is judged as a whole.
    while IFS= read -r line; do
        bash -c "$line" </dev/null || fail "this command of $1 failed: $line"
    done <"$work/commands" >"$work/printed"
}

# printed TEXT: fails unless the last page's commands printed it.
printed() { grep -qF -- "$1" "$work/printed" || fail "\"$1\" is not in: $(<"$work/printed")"; }
