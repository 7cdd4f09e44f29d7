"""The yardstick: boosted trees, given the same inputs, the same varied nights, and context in the form of moving means."""
import numpy as np
import pandas as pd
import torch
from sklearn.ensemble import HistGradientBoostingClassifier

from equipment import vary
from figures import Scorer
from networks import D3, shape_of
from nights import UNSCORED, Corpus


def fit_trees(corpus: Corpus, bidirectional: bool, seed: int) -> Scorer:
    random = np.random.default_rng(seed)
    # Neighbouring epochs are much alike, so more variations of fewer epochs teach more in the same time.
    nights = [vary(night, corpus, random) for night in corpus.sleep_edf * 4]
    features = np.concatenate([_features(night.levels, bidirectional)[::6] for night in nights])
    stages = np.concatenate([night.stages[::6] for night in nights])
    trees = HistGradientBoostingClassifier(max_iter=100, learning_rate=0.12, max_bins=63, early_stopping=False, random_state=seed)
    trees.fit(features[stages != UNSCORED], stages[stages != UNSCORED])
    return lambda levels: trees.predict_proba(_features(levels, bidirectional))


def _features(levels: np.ndarray, bidirectional: bool) -> np.ndarray:
    now = pd.DataFrame(np.column_stack([shape_of(torch.from_numpy(levels)).numpy(), levels[:, D3]]))
    unusual = now - (now.mean() if bidirectional else now.expanding().mean())
    parts = [now, unusual, *(unusual.ewm(halflife=epochs).mean() for epochs in (1.5, 8))]
    if bidirectional:
        parts += [unusual[::-1].ewm(halflife=epochs).mean()[::-1] for epochs in (1.5, 8)]
    return np.hstack(parts).astype(np.float32)
