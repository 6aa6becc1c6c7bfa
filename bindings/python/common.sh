# What the scripts for Python share. Source it.
# shellcheck shell=bash disable=SC2034
# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/common.sh"
here=$root/bindings/python
# Debian's, which sees the packages that scripts/setup installs.
python=${ORME_PYTHON:-/usr/bin/python3}
export PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE=1

# make_venv FOLDER PIP_ARGUMENT...: a new virtual environment that sees the system's packages, with orme installed.
make_venv() {
    "$python" -m venv --system-site-packages --without-pip "$1"
    quietly "$1/bin/python" -m pip install --no-index --no-cache-dir "${@:2}"
}

require_wheel() {
    compgen -G "$dist/orme-$version-*.whl" >/dev/null || fail "there is no wheel in $dist; scripts/package makes it"
}

# install_wheel FOLDER: as make_venv, from the wheel in $dist that pip chooses for this machine.
install_wheel() {
    require_wheel
    make_venv "$1" --find-links "$dist" "orme==$version"
}
