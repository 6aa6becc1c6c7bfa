# The native libraries that the jar and the NuGet package carry. Source it after scripts/common.sh.
# shellcheck shell=bash disable=SC2154

# Platforms go by .NET's names: linux-x64, linux-arm64, win-x64.
host_platform=linux-$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/')

# gather_natives LANGUAGE FOLDER: copies each platform's library to FOLDER/PLATFORM. They come from NATIVES_DIR/PLATFORM
# if that variable is set, with the notices of what is linked into them. This machine's comes from $build, unless
# NATIVES_DIR has one.
gather_natives() {
    local library from
    if [[ -n ${NATIVES_DIR:-} ]]; then
        for library in "$NATIVES_DIR"/*/{"liborme_$1".{so,dylib},"orme_$1.dll"}; do
            [[ -f $library ]] || continue
            from=$(dirname "$library")
            install -D -m 644 -t "$2/${from##*/}" "$library"
            [[ ! -f $from/THIRD-PARTY.txt ]] || install -m 644 -t "$2/${from##*/}" "$from/THIRD-PARTY.txt"
        done
        [[ -d $2 ]] || fail "NATIVES_DIR is $NATIVES_DIR, which has no PLATFORM/liborme_$1.so or the like"
    fi
    [[ -d $2/$host_platform ]] || install -D -m 644 -t "$2/$host_platform" "$build/bindings/$1/liborme_$1.so"
}

# The scripts change their folder.
[[ -z ${NATIVES_DIR:-} ]] || NATIVES_DIR=$(realpath -m "$NATIVES_DIR")
