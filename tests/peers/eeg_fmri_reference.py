"""Print the values of scikit-learn, nibabel and SciPy that the EEG-fMRI tests hold.

The fixtures are formulas, which the tests in RealtimeSleep.Lab.Tests repeat, so that they need no Python.
"""
import importlib
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

# These three ship no type annotations.
nibabel, linear_model, stats = map(importlib.import_module, ["nibabel", "sklearn.linear_model", "scipy.stats"])


def show(name: str, values: Any) -> None:
    print(f"{name}: {', '.join(f'{value + 0.0:.9g}' for value in values)}")


def elastic_net() -> None:
    row, column = np.arange(90)[:, None], np.arange(8)[None, :]
    x = column + (1 + column) * (np.sin(0.37 * row * row * (column + 1)) + np.sin(0.2 * row))
    y = 5 + x[:, 0] - 0.3 * x[:, 3] + 0.1 * x[:, 6] + np.cos(1.3 * row[:, 0] ** 2)
    x, y = stats.zscore(x[:70]), stats.zscore(y[:70])
    show("null lambda", linear_model.enet_path(x, y, l1_ratio=0.5)[0][:1])
    for penalty in (0.3, 0.1, 0.005):
        weights = linear_model.ElasticNet(alpha=penalty, l1_ratio=0.5, tol=1e-14, max_iter=100_000).fit(x, y).coef_
        used = x[:, weights != 0]
        spread = np.linalg.eigvalsh(used.T @ used / len(y))
        show(f"lambda {penalty}: degrees of freedom, weights", [np.sum(spread / (spread + penalty / 2)), *weights])


def nifti() -> None:
    x, y, z, volume = np.indices((40, 30, 20, 3))
    image = nibabel.Nifti1Image(((7 * x + 3 * y * y + 11 * z + 13 * volume * x) % 101).astype(np.int16), np.eye(4))
    image.header.set_slope_inter(0.5, -20)
    atlas = ((x + 2 * y + z * z) % 4 * 10)[..., 0]
    with tempfile.TemporaryDirectory() as folder:
        nibabel.save(image, Path(folder) / "run.nii.gz")
        data = nibabel.load(Path(folder) / "run.nii.gz").get_fdata()
    for label in (10, 20, 30):
        show(f"label {label}", data[atlas == label].mean(axis=0))


def spearman() -> None:
    person = np.arange(12)
    first = np.round(3 * np.sin(person * person))
    show("rho, p", stats.spearmanr(first, first + 3 * np.cos(person)))


if __name__ == "__main__":
    elastic_net()
    nifti()
    spearman()
