#!/usr/bin/env bash
# Runs the commands with which the README, docs/c.md and docs/architecture.md build orme. CMake really configures, and
# Ninja checks each target. But compiling again would take minutes, so the tool and the library are BUILD_DIR's.
# Usage: tests/docs/building.sh BUILD_DIR
# shellcheck source=tests/docs/clone.sh
source "$(dirname "${BASH_SOURCE[0]}")/clone.sh"
export CMAKE_GENERATOR=Ninja real_build=$build prefix
real_cmake=$(command -v cmake) && real_ctest=$(command -v ctest)
export real_cmake real_ctest

stand_in cmake <<'END'
case $1 in
--build)
    [[ " $* " == *" -- "* ]] || set -- "$@" --
    "$real_cmake" "$@" -t commands >/dev/null && ln -sf "$real_build/orme" "$2/orme"
    ;;
--install) [[ -f $2/cmake_install.cmake ]] && exec "$real_cmake" --install "$real_build" --prefix "$prefix" ;;
*) exec "$real_cmake" "$@" ;;
esac
END
stand_in ctest <<'END'
exec "$real_ctest" "$@" --show-only
END
# scripts/test is what runs this test, so here it only reads its arguments.
mv scripts/test scripts/real-test
printf '#!/bin/sh\nexec scripts/real-test --groups "$@"\n' >scripts/test
chmod +x scripts/test

follow README.md
printed "4 suspects"
for sensor in packing dock-east mezzanine aisle-3; do printed "  $sensor: "; done
[[ -s build/demo/report.html ]] || fail "the demo wrote no report"

extract_blocks c blocks
cp blocks/1.block program.c
follow docs/c.md
[[ $(./a.out) == *"source 4: stuck at 85"* ]] || fail "the first program of docs/c.md does not find the fault"

follow docs/architecture.md
grep -qx "Total Tests: 1" "$work/printed" || fail "docs/architecture.md does not name one suite"
