# What the scripts here share. A script that uses `quiet` keeps a temporary folder in $work.

step() { echo "== $1 (at ${SECONDS}s)"; }

# Shows a command's output only if it fails.
quiet() { "$@" >"$work/log" 2>&1 </dev/null || { cat "$work/log" >&2; echo "Failed: $*" >&2; return 1; }; }
