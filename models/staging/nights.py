"""Reads the staging tables of Sleep-EDF, and the rows that the product computes from raw recordings."""
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import torch

from networks import levels_of

STAGES = ["W", "N1", "N2", "N3", "R"]
WAKE, N1, N2, N3, REM = range(5)
UNSCORED = -1
ROW_LENGTH = 19


@dataclass(frozen=True)
class Night:
    """Consecutive epochs of one channel: `levels_of` each row, and each one's index in STAGES."""
    person: str
    levels: np.ndarray
    stages: np.ndarray
    # Whether its amplitudes mean what they do in Sleep-EDF.
    calibrated: bool = False


@dataclass(frozen=True)
class Corpus:
    """Whole nights, and the excerpts of one stage each that other equipment recorded."""
    sleep_edf: list[Night]
    ucddb: list[Night]
    eegmat: list[Night]

    def split(self, fold: int, folds: int) -> tuple["Corpus", "Corpus"]:
        """The people to train on, and those whom this fold leaves out."""
        parts = [_split(nights, fold, folds) for nights in (self.sleep_edf, self.ucddb, self.eegmat)]
        return Corpus(*(part[0] for part in parts)), Corpus(*(part[1] for part in parts))


def read_corpus(data: Path, raw_rows: Path) -> Corpus:
    index = pd.read_csv(data / "sleep-edf" / "index.csv")
    tables = [_read_table(data / "sleep-edf" / file, person) for file, person in zip(index.file, index.subject)]
    ucddb: list[Night] = []
    eegmat: list[Night] = []
    for (file, _), rows in pd.read_csv(raw_rows).dropna().groupby(["file", "channels"]):
        person, part = Path(file).stem.split("-")
        excerpt = Night(person, _levels(rows), np.full(len(rows), N3 if part == "n3" else WAKE))
        (eegmat if part in ("rest", "task") else ucddb).append(excerpt)
    return Corpus(tables, ucddb, eegmat)


def read_columns(raw_rows: Path) -> list[str]:
    return list(pd.read_csv(raw_rows, nrows=0).columns[-ROW_LENGTH:])


def _read_table(path: Path, person: str) -> Night:
    table = pd.read_csv(path)
    return Night(person, _levels(table), np.array([STAGES.index(s) if s in STAGES else UNSCORED for s in table.stage]))


def _levels(table: pd.DataFrame) -> np.ndarray:
    return levels_of(torch.tensor(table.iloc[:, -ROW_LENGTH:].to_numpy(), dtype=torch.float32)).numpy()


def _split(nights: list[Night], fold: int, folds: int) -> tuple[list[Night], list[Night]]:
    left_out = sorted({night.person for night in nights})[fold::folds]
    return [n for n in nights if n.person not in left_out], [n for n in nights if n.person in left_out]
