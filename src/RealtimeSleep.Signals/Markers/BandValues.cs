namespace RealtimeSleep.Signals.Markers;

/// <summary>One value for each EEG band.</summary>
/// <param name="Delta">1 to 4 Hz.</param>
/// <param name="Theta">4 to 8 Hz.</param>
/// <param name="Alpha">8 to 13 Hz.</param>
/// <param name="Beta">13 to 30 Hz.</param>
public readonly record struct BandValues(double Delta, double Theta, double Alpha, double Beta);
