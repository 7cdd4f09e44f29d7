"""Rebuilds live-stager.onnx and morning-stager.onnx, and prints the figures of their card."""
import argparse
import io
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import torch

import export
from figures import Figures, Scorer
from fitting import fit
from networks import Stager
from nights import Corpus, read_columns, read_corpus
from trees import fit_trees

MODELS = Path(__file__).resolve().parent.parent
LAB = MODELS.parent / "src" / "RealtimeSleep.Lab"
FOLDS = 4
# This person's whole night is the test of transfer, so none of their files is read.
TEST_SLEEPER = "018"
EEGMAT_CHANNELS = ("--left F3 --right F4", "--left Fp1 --right Fp2", "--left F4")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds sleep-edf, ucddb and eegmat")
    parser.add_argument("--rows", type=Path, help="a file in which to keep the raw recordings' rows from one run to the next")
    parser.add_argument("--steps", type=int, default=1600, help="training steps for each network")
    parser.add_argument("--trees", action="store_true", help="also measure boosted trees, alone and averaged with the LSTM")
    parser.add_argument("--out", type=Path, default=MODELS, help="the folder for the two models")
    arguments = parser.parse_args()
    if not (arguments.data / "sleep-edf" / "index.csv").is_file():
        parser.error(f"{arguments.data} has no sleep-edf/index.csv. Name the folder that holds sleep-edf, ucddb and eegmat.")

    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    with tempfile.TemporaryDirectory() as scratch:
        rows = arguments.rows or Path(scratch) / "rows.csv"
        if not rows.exists():
            export_rows(arguments.data, rows)
        corpus, columns = read_corpus(arguments.data, rows), read_columns(rows)
    for bidirectional in (False, True):
        members = cross_validate(corpus, bidirectional, arguments.steps)
        export.write(members, columns, arguments.out)
        if arguments.trees:
            compare_with_trees(corpus, members[0])


def export_rows(data: Path, rows: Path) -> None:
    """Has the product's own pipeline compute the rows of the raw recordings."""
    eegmat = sorted(data.glob("eegmat/*.edf"))
    ucddb = sorted(file for file in data.glob("ucddb/*.edf") if not file.name.startswith(TEST_SLEEPER))
    tables: list[pd.DataFrame] = []
    for files, flags in [(ucddb, "")] + [(eegmat, channels) for channels in EEGMAT_CHANNELS]:
        lab = ["dotnet", "run", "--project", str(LAB), *(["--no-build"] if tables else [])]
        printed = subprocess.check_output([*lab, "--", "staging-rows", *flags.split(), *map(str, files)], text=True)
        table = pd.read_csv(io.StringIO(printed[printed.index("recording,"):]))
        table.insert(0, "file", [files[number - 1].name for number in table.recording])
        table.insert(1, "channels", len(tables))
        tables.append(table)
    pd.concat(tables).to_csv(rows, index=False)


def cross_validate(corpus: Corpus, bidirectional: bool, steps: int) -> list[Stager]:
    """Fits one network for each fold of people and measures it on that fold. Together they are the model that ships."""
    members: list[Stager] = []
    figures = Figures()
    for fold in range(FOLDS):
        print(f"{'Morning' if bidirectional else 'Live'} stager, fold {fold + 1} of {FOLDS}", flush=True)
        training, left_out = corpus.split(fold, FOLDS)
        members.append(fit(training, bidirectional, steps, seed=fold))
        figures.add(scorer_of(members[-1]), left_out)
    print(pd.Series(figures.staging() | ({} if bidirectional else figures.onset())).to_string(), flush=True)
    return members


def compare_with_trees(corpus: Corpus, first_member: Stager) -> None:
    training, left_out = corpus.split(0, FOLDS)
    lstm, trees = scorer_of(first_member), fit_trees(training, first_member.bidirectional, seed=0)
    table = {}
    for name, scorer in {"LSTM": lstm, "trees": trees, "mean of both": mean_of(lstm, trees)}.items():
        figures = Figures()
        figures.add(scorer, left_out)
        table[name] = figures.staging()
    print(f"On the first fold:\n{pd.DataFrame(table).to_string()}", flush=True)


def scorer_of(stager: Stager) -> Scorer:
    def score(levels: np.ndarray) -> np.ndarray:
        with torch.no_grad():
            return torch.softmax(stager(torch.from_numpy(levels).unsqueeze(1))[0], 2).squeeze(1).numpy()
    return score


def mean_of(one: Scorer, other: Scorer) -> Scorer:
    return lambda levels: (one(levels) + other(levels)) / 2


if __name__ == "__main__":
    main()
