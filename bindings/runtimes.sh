# What running the Java and C# tests on another platform needs. Source it after scripts/common.sh.
# shellcheck shell=bash disable=SC2034,SC2154
# shellcheck source=scripts/platforms.sh
source "$root/scripts/platforms.sh"

# Debian's JVM for Arm, and the libraries that it and .NET load. They are unpacked, and not installed.
arm_root=$toolchains/debian-arm64
fetch_arm_root() {
    [[ ! -f $arm_root/installed ]] || return 0
    echo "Fetching Debian's Java runtime for Arm"
    mkdir -p "$work"/apt/lists/partial "$arm_root"
    local package link apt=(apt-get -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o "Dir::State::Lists=$work/apt/lists" -o "Dir::Cache=$work/apt" -o Dir::State::Status=/dev/null)
    quietly "${apt[@]}" update
    (cd "$work/apt" && quietly "${apt[@]}" download openjdk-17-jre-headless libc6 libgcc-s1 libicu72 libstdc++6 zlib1g)
    for package in "$work"/apt/*.deb; do dpkg-deb --extract "$package" "$arm_root"; done
    # An absolute link would lead to this machine's own file.
    find "$arm_root" -lname '/*' | while read -r link; do ln -sfn "$arm_root$(readlink "$link")" "$link"; done
    touch "$arm_root/installed"
}

# take_runner PLATFORM: installs the emulator, and sets `runner` to the command that runs a program under it.
take_runner() {
    case $1 in
    linux-arm64)
        "$root/scripts/setup" linux-arm64
        fetch_arm_root
        runner=(qemu-aarch64 -cpu neoverse-n1 -L "$arm_root")
        ;;
    win-x64)
        [[ -f $toolchains/wine/system.reg ]] || "$root/scripts/toolchain" win-x64 library
        runner=("$root/scripts/run-on" win-x64)
        ;;
    *) fail "the platform is \"$1\", but must be linux-arm64 or win-x64" ;;
    esac
}
