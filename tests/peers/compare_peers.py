"""Time RealtimeSleep's kernels beside whichever peers are installed, on the same samples, and check that they agree.

The peers are EntropyHub, AntroPy, SciPy and SleepECG; one that is missing is named and skipped. Each time is the
median of nine rounds after a warm-up. The exit code is 1 if a peer disagrees, or if none is installed.
"""
import argparse
import importlib
import json
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

import numpy as np
import numpy.typing as npt

Series = npt.NDArray[np.float64]

REPOSITORY = Path(__file__).resolve().parents[2]
DATA = REPOSITORY.parent / "shared" / "data"
ROUNDS = 9
ROUND_SECONDS = 0.1
BEAT_TOLERANCE_SECONDS = 0.15


def relative_difference(ours: Series, theirs: Series) -> float:
    return float(np.max(np.abs(ours / theirs - 1))) if ours.shape == theirs.shape else float("inf")


def unmatched_share(ours: Series, theirs: Series) -> float:
    """The share of both detectors' beats that the other has none near: 1 - F1."""
    if ours.size == 0 or theirs.size == 0:
        return 1.0
    near = np.abs(ours[:, None] - theirs[None, :]) <= BEAT_TOLERANCE_SECONDS
    return 1 - float(near.any(axis=0).sum() + near.any(axis=1).sum()) / (ours.size + theirs.size)


@dataclass(frozen=True)
class Peer:
    name: str
    module: str
    run: Callable[[Any, Series, float], Any]  # the module, the samples, their rate in Hz
    tolerance: float
    difference: Callable[[Series, Series], float] = relative_difference


def entropy_hub_fuzzen(hub: Any, samples: Series, _: float) -> Any:
    return hub.FuzzEn(samples / samples.std(), m=2, tau=12, r=(0.2, 2.0))[0][-1]


def sleepecg_beats(sleepecg: Any, samples: Series, rate_hz: float) -> Any:
    # Without its extension SleepECG falls back on slower code, which would flatter the ratio.
    importlib.import_module("sleepecg._heartbeat_detection")
    return sleepecg.detect_heartbeats(samples, rate_hz, backend="c") / rate_hz


PEERS = {
    "FuzzEn": Peer("EntropyHub", "EntropyHub", entropy_hub_fuzzen, 1e-4),
    "SampEn": Peer("AntroPy", "antropy", lambda antropy, x, _: antropy.sample_entropy(x, order=2), 1e-3),
    "ApEn": Peer("AntroPy", "antropy", lambda antropy, x, _: antropy.app_entropy(x, order=2), 1e-3),
    "Welch": Peer("SciPy", "scipy.signal", lambda signal, x, hz: signal.welch(x, hz, nperseg=125, noverlap=62)[1], 1e-4),
    "Beats": Peer("SleepECG (C)", "sleepecg", sleepecg_beats, 0.02, unmatched_share),
}


def seconds_per_call(call: Callable[[], Any]) -> float:
    start, calls = time.perf_counter(), 0
    while time.perf_counter() - start < ROUND_SECONDS:
        call()
        calls += 1
    return (time.perf_counter() - start) / calls


def time_our_kernels(eeg: Path, ecg: Path, build: bool) -> list[dict[str, Any]]:
    project = REPOSITORY / "tests" / "RealtimeSleep.Benchmarks"
    command = ["dotnet", "run", "-c", "Release", "--project", str(project), *([] if build else ["--no-build"])]
    done = subprocess.run([*command, "--", "peer-kernels", str(eeg), str(ecg)], stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}The benchmark project failed; its message is above.")
    return [json.loads(line) for line in done.stdout.splitlines() if line.startswith("{")]


def compare(ours: dict[str, Any]) -> bool | None:
    """Print one row of the table. Return whether the peer agrees, or None if it is not installed."""
    peer, samples = PEERS[ours["work"]], np.array(ours["samples"], dtype=np.float64)
    row = f"| {ours['work']} | {samples.size} | {ours['seconds'] * 1e3:.4g} | {peer.name} |"
    try:
        module = importlib.import_module(peer.module)
        values = np.atleast_1d(peer.run(module, samples, ours["rateHz"]))  # also the warm-up, in which Numba compiles
    except ImportError as error:
        print(f"{row} | | skipped: {error} |")
        return None
    seconds = statistics.median(seconds_per_call(lambda: peer.run(module, samples, ours["rateHz"])) for _ in range(ROUNDS))
    difference = peer.difference(np.array(ours["values"]), values)
    agrees = difference <= peer.tolerance
    print(f"{row} {seconds * 1e3:.4g} | {seconds / ours['seconds']:.1f} x | {difference:.1e}{'' if agrees else ' DISAGREES'} |")
    return agrees


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--eeg", type=Path, default=DATA / "eegmat" / "s00-rest.edf", help="its first channel is read")
    parser.add_argument("--ecg", type=Path, default=DATA / "mitdb" / "100.edf", help="its first channel is read")
    parser.add_argument("--no-build", action="store_true", help="use the Release build of the benchmarks as it is")
    arguments = parser.parse_args()
    kernels = time_our_kernels(arguments.eeg.resolve(), arguments.ecg.resolve(), build=not arguments.no_build)
    print("| Work | Samples | Ours, ms | Peer | Peer, ms | Ratio | Difference |\n|---|---|---|---|---|---|---|")
    verdicts = [compare(kernel) for kernel in kernels]
    return 0 if True in verdicts and False not in verdicts else 1


if __name__ == "__main__":
    sys.exit(main())
