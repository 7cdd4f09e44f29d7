namespace RealtimeSleep.Signals.Markers;

/// <summary>The markers of one window of one EEG channel.</summary>
/// <param name="Power">Power in each band, in µV².</param>
/// <param name="TotalPower">Power from 1 to 35 Hz, in µV²: the divisor of relative power.</param>
/// <param name="FuzzEn">Fuzzy entropy (m = 2, delay 12), which does not depend on gain. NaN for a flat window.</param>
/// <param name="Entropy">Spectral entropy in each band, from 0 to 1. NaN for a window of zeros.</param>
public readonly record struct WindowMarkers(BandValues Power, double TotalPower, double FuzzEn, BandValues Entropy);
