#!/usr/bin/env bash
# Fuzzes each parser with libFuzzer, on stable Rust: run.sh [SECONDS [TARGET...]]
# Copy what lands in artifacts/ to tests/fixtures/fuzz/TARGET/, where `cargo test` replays it.
set -euo pipefail
cd "$(dirname "$0")"
seconds=${1:-180}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || targets=(topology framed-topology trace trace-columns spec header message)

host=$(rustc -vV | sed -n 's/^host: //p')
coverage=(level=4 inline-8bit-counters pc-table trace-compares)
RUSTFLAGS="--cfg fuzzing -Cpasses=sancov-module ${coverage[*]/#/-Cllvm-args=-sanitizer-coverage-}" \
  cargo build --target "$host" --target-dir target

status=0
for target in "${targets[@]}"; do
  mkdir -p "corpus/$target" artifacts
  FUZZ_TARGET=$target "target/$host/debug/ndncache-fuzz" -max_total_time="$seconds" -max_len=2048 -timeout=10 \
    -verbosity=0 -print_funcs=0 -print_final_stats=1 -artifact_prefix="artifacts/$target-" \
    "corpus/$target" "../fixtures/fuzz/$target" ||
    status=1
done
exit $status
