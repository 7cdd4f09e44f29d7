namespace RealtimeSleep.Recordings.Tests;

internal static class Csv
{
    public static string Rows(int count, Func<int, string> row) =>
        string.Concat(Enumerable.Range(0, count).Select(i => row(i) + "\n"));

    public static string Plain(int rows = 300) =>
        "time,F3 (µV),F4 (µV)\n" + Rows(rows, i => $"{i / 250.0:0.000},{i + 0.25},{-i - 0.125}");

    /// <summary>Stamped in pairs, with a connection event before the samples and a blink among them.</summary>
    public static string MindMonitor(double rateHz, int rows)
    {
        string Time(int i) =>
            $"{new DateTime(2024, 1, 31, 23, 59, 58).AddSeconds((rateHz > 1 ? i / 2 * 2 : i) / rateHz):yyyy-MM-dd HH:mm:ss.fff}";
        return "TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10,AUX_RIGHT,"
            + "Accelerometer_X,HeadBandOn,HSI_AF7,Battery,Elements\n"
            + $"{Time(0)},,,,,,,,,,,/muse/event/connected Muse-1\n"
            + Rows(rows, i => $"{Time(i)},-Infinity,801.5,{800 + i},803.5,804.5,700.1,0.1,1,1.0,95.00"
                + (i == 20 ? $"\n{Time(i)},,,,,,,,,,,,/muse/elements/blink" : ""));
    }
}
