#!/usr/bin/env bash
# Installs the Python and the package versions that the course was set with, where every user can read them.
set -euo pipefail
umask 022

here=$(cd "$(dirname "$0")" && pwd)
requirements=$here/requirements.txt
[ -f "$requirements" ] || requirements=$here/source/requirements.txt
prefix=${WORKBOOK_PREFIX:-/opt/flow-workbook}

if ! python3 -m pip --version >/dev/null 2>&1; then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y python3 python3-pip
fi

# The image's own Python may be older. uv uses it if it is the right version, and fetches one if it is not.
python3 -m pip install --quiet --upgrade --target "$prefix/uv" uv
export UV_PYTHON_INSTALL_DIR=$prefix/python UV_NO_CACHE=1
PATH=/usr/local/bin:/usr/bin:/bin "$prefix/uv/bin/uv" venv --clear --no-project --python @PYTHON_VERSION@ "$prefix/venv"
"$prefix/uv/bin/uv" pip install --quiet --compile-bytecode --python "$prefix/venv/bin/python" -r "$requirements"
chmod -R a+rX,go-w "$prefix"
