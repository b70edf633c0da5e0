#!/usr/bin/env bash
# Sets the machine up, builds Gardenpath and starts it. Arguments go to the program.
set -euo pipefail
scripts=$(dirname "${BASH_SOURCE[0]}")
"$scripts/setup.sh"
PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
cd "$scripts/.."
exec cargo run --release --locked -- "$@"
