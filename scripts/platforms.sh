# What the scripts that build for other platforms share. Source it.
# shellcheck shell=bash disable=SC2034
# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

released_platforms=(linux-x64 linux-arm64 win-x64)
# Debian's names for the compiled libraries that the tool needs. A release links them in.
tool_libraries=(libexpat1-dev libutf8proc-dev libzip-dev zlib1g-dev)
toolchains=$(realpath -m "${ORME_TOOLCHAINS:-$root/build-toolchains}")
export ORME_TOOLCHAINS=$toolchains
natives=$root/build-natives

# Sets `platform`, its `build` folder, and what stands before and after a library's or a program's name there.
take_platform() {
    platform=$1
    build=$root/build-$platform
    case $platform in
    linux-x64 | linux-arm64) lib=lib so=.so exe= ;;
    win-x64) lib='' so=.dll exe=.exe ;;
    osx-arm64) lib=lib so=.dylib exe= ;;
    *) fail "there is no platform \"$platform\"; the platforms are: ${released_platforms[*]} osx-arm64" ;;
    esac
}

# notices_of PACKAGE...: Debian's record of each one's copyright and licence.
notices_of() {
    local package
    for package; do
        printf '==== %s ====\n\n' "$package"
        cat "/usr/share/doc/$package/copyright"
        echo
    done
}

# The name of one of binutils' programs for this platform.
binutil() {
    case $platform in
    linux-x64) echo "$toolchains/$platform/bin/x86_64-conda-linux-gnu-$1" ;;
    linux-arm64) echo "$toolchains/$platform/bin/aarch64-conda-linux-gnu-$1" ;;
    win-x64) echo "x86_64-w64-mingw32-$1" ;;
    esac
}
