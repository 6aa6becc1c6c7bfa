# What the scripts that make and test packages share. Source it.
# shellcheck shell=bash disable=SC2034
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
version=$(sed -n 's/^#define ORME_VERSION_[A-Z]* //p' "$root/include/orme.h" | paste -sd .)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

fail() {
    echo "$0: $*" >&2
    exit 1
}

# Sets `build` and `dist` from the script's arguments.
take_folders() {
    (($# >= 2)) || fail "give BUILD_DIR and DIST_DIR"
    build=$(realpath -m "$1")
    dist=$(realpath -m "$2")
}

# Sets `work` to an empty folder, which is removed when the script ends.
make_work_folder() {
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) && return
    echo "$output" >&2
    fail "$1 failed"
}

# Sets `jobs`, here and in the scripts that this one starts, from -j N. The other arguments go into `arguments`.
take_jobs() {
    arguments=()
    while (($# > 0)); do
        case $1 in
        -j | --jobs) jobs=${2-} && shift ;;
        -j*) jobs=${1#-j} ;;
        *) arguments+=("$1") ;;
        esac
        [[ $jobs =~ ^[1-9][0-9]*$ ]] || fail "the number of jobs is \"$jobs\", but must be a whole number above 0"
        shift
    done
    export CMAKE_BUILD_PARALLEL_LEVEL=$jobs
}

# configure FOLDER [ARGUMENT...]: a new folder gets Ninja, which keeps more cores busy than Make does.
configure() {
    local generator=()
    [[ -f $1/CMakeCache.txt ]] || ! command -v ninja >/dev/null || generator=(-G Ninja)
    quietly cmake -S "$root" -B "$1" "${generator[@]}" -DORME_PRECOMPILE=ON "${@:2}"
}

# compile FOLDER [TARGET...]: builds, with a line for each tenth of the work. The rest is shown only if it fails.
compile() {
    local line tenths=0 targets=()
    (($# == 1)) || targets=(--target "${@:2}")
    local keep_going=(-- -k)
    [[ ! -f $1/build.ninja ]] || keep_going+=(0)
    echo "Building in ${1#"$root"/}, $jobs at a time"
    NINJA_STATUS='[%p] ' cmake --build "$1" --parallel "$jobs" "${targets[@]}" "${keep_going[@]}" 2>&1 | tee "$1/build.log" |
        while IFS= read -r line; do
            if [[ $line =~ ^\[\ *([0-9]+)%\]\ (Building|Linking) ]] && ((BASH_REMATCH[1] / 10 > tenths)); then
                tenths=$((BASH_REMATCH[1] / 10))
                echo "  ${tenths}0%, at $SECONDS s"
            fi
        done && return
    grep -Ev '^\[ *[0-9]+%\]' "$1/build.log" >&2
    fail "the build failed"
}

require_package() {
    [[ -f $1 ]] || fail "there is no $1; scripts/package makes it"
}

# build_native LANGUAGE: makes SWIG's output and the native library, in $build/bindings/LANGUAGE.
build_native() {
    quietly cmake -S "$root" -B "$build" "-DORME_BUILD_${1^^}=ON"
    quietly cmake --build "$build" --target "orme_$1" --parallel "$jobs"
}

# Fails unless the library needs only the C and C++ runtimes and libgomp, and exports only names with the prefix.
check_native() {
    local extra
    extra=$(readelf -d "$1" | awk -F '[][]' '/NEEDED|RPATH|RUNPATH/ &&
        $2 !~ /^(lib(c|m|dl|pthread|gcc_s|stdc\+\+|gomp)\.so|ld-linux)/ { print $2 }')
    [[ -z $extra ]] || fail "$1 also needs: $extra"
    extra=$(nm -D --defined-only "$1" | awk -v prefix="$2" 'index($3, prefix) != 1 { print $3 }')
    [[ -z $extra ]] || fail "$1 also exports: $extra"
}

# blocks_of PAGE KIND: prints the page's fenced blocks of that kind, one after another.
blocks_of() {
    awk -v fence="\`\`\`$2" '/^```/ { inside = $0 == fence; next } inside { print; ++lines } END { exit !lines }' \
        "$root/$1" || fail "$1 has no $2 block"
}

# extract_blocks LANGUAGE FOLDER: writes each code block of README.md and of the language's page to FOLDER/N.block.
extract_blocks() {
    local pages=("$root/docs/$1.md")
    [[ ! -f $root/README.md ]] || pages+=("$root/README.md")
    mkdir -p "$2"
    awk -v fence="\`\`\`$1" -v folder="$2" '
        /^```/ { file = $0 == fence ? folder "/" ++count ".block" : ""; next }
        file != "" { print > file }' "${pages[@]}"
    [[ -f $2/1.block ]] || fail "docs/$1.md has no code block"
}
