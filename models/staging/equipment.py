"""Makes a Sleep-EDF night look as if other equipment had recorded it, by changing its levels."""
import numpy as np
from numpy.random import Generator

from networks import A5, BETA, D1, D2, DELTA, GAMMA, LEVELS, POWERS
from nights import N3, WAKE, Corpus, Night

# Where each band's power lies, in octaves from 8 Hz, and its share of the energy of white noise.
_OCTAVES = np.log2(np.array([0.9, 2.2, 4.3, 8.5, 16, 32, 1.2, 5.5, 10, 18, 36]) / 8)
_WHITE = np.log(np.array([1.6, 1.6, 3.1, 6.2, 12.5, 25, 4, 4.5, 5.5, 17.5, 15.5]) / 25)
_KNOTS = np.linspace(_OCTAVES.min(), _OCTAVES.max(), 6)


def vary(night: Night, corpus: Corpus, random: Generator) -> Night:
    """One of the endless recordings that this night could have been."""
    if random.random() < 0.15:
        night = _lie_awake_first(night, random)
    kind = random.random()
    if kind < 0.18:
        night = _splice_ucddb(night, corpus.ucddb, random)
    elif kind < 0.28:
        night = _splice_eegmat(night, corpus.eegmat, random)
    calibrated = kind >= 0.52
    return Night(night.person, perturb(night, 0.12 if calibrated else 1.0, random), night.stages, calibrated)


def perturb(night: Night, strength: float, random: Generator) -> np.ndarray:
    """Levels under another gain, tilt, derivation, high-pass corner, low-pass corner and noise floor."""
    levels = night.levels.copy()
    log_gain, tilt = random.normal(0, 0.15 + 1.15 * strength), random.normal(0, 0.15)
    levels[:, :POWERS] += log_gain + strength * (tilt * _OCTAVES + _ripple(0.2, random))
    # Another derivation sees more or less of each stage's own rhythms and eye movements.
    levels[:, :POWERS] += strength * np.array([_ripple(0.12, random) for _ in range(5)])[night.stages]
    levels[:, [A5, DELTA]] += strength * random.normal(0, 0.4) * np.array([1, 0.6])
    levels[:, POWERS:] += strength * random.normal(0, 0.03, LEVELS - POWERS)
    if random.random() < 0.3 * strength:
        _add_noise(levels, random)
    if random.random() < 0.5 * strength:
        _low_pass(levels, random.uniform(0, 4))
    levels[:, GAMMA] += strength * random.normal(0, 0.4)
    return levels


def _ripple(deviation: float, random: Generator) -> np.ndarray:
    return np.interp(_OCTAVES, _KNOTS, random.normal(0, deviation, len(_KNOTS)))


def _add_noise(levels: np.ndarray, random: Generator) -> None:
    """White noise of about the quiet epochs' level above 25 Hz, wandering as an electrode's contact does."""
    wander = np.interp(np.linspace(0, 11, len(levels)), np.arange(12), random.normal(0, 0.4, 12))
    floor = np.quantile(levels[:, D1], 0.2) + random.uniform(-1, 1.5) + wander
    clean = levels[:, :POWERS].copy()
    levels[:, :POWERS] = np.logaddexp(clean, floor[:, None] + _WHITE)
    signal_share = np.exp(clean - levels[:, :POWERS])[:, :DELTA]
    noise_entropy = np.log([100, 100, 194, 381, 755, 1503]) - 0.73
    levels[:, POWERS:] = signal_share * levels[:, POWERS:] + (1 - signal_share) * noise_entropy


def _low_pass(levels: np.ndarray, loss: float) -> None:
    """Takes `loss` from the log power above 30 Hz. The wavelet's top band keeps what leaks in from the band below."""
    kept = np.exp(-loss)
    levels[:, D1] = np.logaddexp(levels[:, D1] - 0.7 * loss, levels[:, D2] + np.log(0.12 * (1 - kept) + 1e-9))
    levels[:, GAMMA] -= loss
    levels[:, [D2, BETA]] -= 0.04 * loss
    levels[:, POWERS + D1] += 0.5 * (1 - kept) * (levels[:, POWERS + D2] + 0.69 - levels[:, POWERS + D1])


def _lie_awake_first(night: Night, random: Generator) -> Night:
    wake = np.flatnonzero(night.stages == WAKE)
    order = np.concatenate([run_of(wake, random.integers(20, 360), random), np.arange(len(night.stages))])
    return Night(night.person, night.levels[order], night.stages[order])


def _splice_ucddb(night: Night, excerpts: list[Night], random: Generator) -> Night:
    """
    Moves the whole night so that its N3 matches one ucddb sleeper's, then swaps in that sleeper's real epochs.
    So every stage appears with this equipment's traits, and they do not give away wake or N3.
    """
    deep = [excerpt for excerpt in excerpts if excerpt.stages[0] == N3]
    sleeper = pick(deep, random)
    if np.count_nonzero(night.stages == N3) < 10:
        return night
    offset = np.median(sleeper.levels, 0) - np.median(night.levels[night.stages == N3], 0)
    levels = night.levels + offset.astype(np.float32)
    for excerpt in excerpts:
        if excerpt.person == sleeper.person and random.random() < 0.7:
            places = np.flatnonzero(night.stages == excerpt.stages[0])
            levels[places] = run_of(excerpt.levels, len(places), random)
    return Night(night.person, levels, night.stages)


def _splice_eegmat(night: Night, excerpts: list[Night], random: Generator) -> Night:
    """Swaps the wake for one eegmat person's, and gives the sleep a like loudness and the same dull top band."""
    rest = pick(excerpts, random)
    levels, awake = night.levels.copy(), night.stages == WAKE
    sleep = np.median(levels[~awake], 0)
    wake = np.median(rest.levels, 0)
    _low_pass(levels, max(0.0, (sleep[GAMMA] - sleep[BETA]) - (wake[GAMMA] - wake[BETA])))
    levels[:, :POWERS] += wake[D2] - sleep[D2] - random.uniform(0, 1)
    levels[awake] = run_of(rest.levels, np.count_nonzero(awake), random)
    return Night(night.person, levels, night.stages)


def run_of(items: np.ndarray, length: int, random: Generator) -> np.ndarray:
    """Consecutive items from a random start, round and round."""
    return items[(random.integers(len(items)) + np.arange(length)) % len(items)]


def pick(nights: list[Night], random: Generator) -> Night:
    return nights[random.integers(len(nights))]
