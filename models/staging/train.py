"""Rebuilds live-stager.onnx and morning-stager.onnx, and prints the figures of their card."""
import argparse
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
FOLDS = 4
# This person's whole night is the test of transfer, so none of their files is read.
TEST_SLEEPER = "018"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds sleep-edf, ucddb and eegmat")
    parser.add_argument("--rows", type=Path, help="a file in which to keep the raw recordings' rows from one run to the next")
    parser.add_argument("--steps", type=int, default=3000, help="training steps for each network")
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
        export.write(cross_validate(corpus, bidirectional, arguments.steps, arguments.trees), columns, arguments.out)


def export_rows(data: Path, rows: Path) -> None:
    """Has the product's own pipeline compute the rows of the raw recordings."""
    files = sorted([*data.glob("eegmat/*.edf"), *data.glob("ucddb/*-presleep.edf"), *data.glob("ucddb/*-n3.edf")])
    command = ["dotnet", "run", "--project", str(MODELS.parent / "src" / "RealtimeSleep.Lab"), "--", "staging-rows"]
    subprocess.run([*command, "--out", str(rows), *(str(f) for f in files if not f.name.startswith(TEST_SLEEPER))], check=True)


def cross_validate(corpus: Corpus, bidirectional: bool, steps: int, with_trees: bool) -> list[Stager]:
    """Fits one network for each fold of people and measures it on that fold. Together they are the model that ships."""
    members: list[Stager] = []
    figures: dict[str, Figures] = {}
    for fold in range(FOLDS):
        print(f"{'Morning' if bidirectional else 'Live'} stager, fold {fold + 1} of {FOLDS}", flush=True)
        training, left_out = corpus.split(fold, FOLDS)
        members.append(fit(training, bidirectional, steps, seed=fold))
        scorers = {"LSTM": scorer_of(members[-1])}
        if with_trees:
            scorers["trees"] = fit_trees(training, bidirectional, seed=fold)
            scorers["mean of both"] = mean_of(scorers["LSTM"], scorers["trees"])
        for name, scorer in scorers.items():
            figures.setdefault(name, Figures()).add(scorer, left_out)
    table = {name: found.staging() | ({} if bidirectional else found.onset()) for name, found in figures.items()}
    print(pd.DataFrame(table).to_string(), flush=True)
    return members


def scorer_of(stager: Stager) -> Scorer:
    def score(levels: np.ndarray) -> np.ndarray:
        with torch.no_grad():
            return torch.softmax(stager(torch.from_numpy(levels).unsqueeze(1))[0], 2).squeeze(1).numpy()
    return score


def mean_of(one: Scorer, other: Scorer) -> Scorer:
    return lambda levels: (one(levels) + other(levels)) / 2


if __name__ == "__main__":
    main()
