# shellcheck shell=bash
# Sourced by the other scripts: what SolarSmooth needs from Debian 12 or 13.

RUN_PACKAGES=(qgis python3-qgis qgis-providers python3-gdal python3-numpy python3-scipy python3-pandas
    python3-shapely python3-pyproj python3-matplotlib python3-openpyxl)
TEST_PACKAGES=(python3-venv python3-pytest python3-hypothesis xvfb xauth fonts-dejavu-core fonts-wqy-microhei git)

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_missing() {
    local missing=() package
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}"
    # One unreachable third-party source must not stop an install from Debian's own.
    as_root apt-get update -qq || true
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Debian 12's qgis_process wrapper fails on its own --noversioncheck.
qgis_process_command() {
    command -v qgis_process.bin || command -v qgis_process
}
