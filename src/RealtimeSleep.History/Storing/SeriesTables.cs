using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using RealtimeSleep.History.Nights;
using RealtimeSleep.Monitoring.Events;
using RealtimeSleep.Monitoring.Staging;
using RealtimeSleep.Recordings;
using RealtimeSleep.Signals.Staging;

namespace RealtimeSleep.History.Storing;

/// <summary>The tables of a night's time series. Blobs are little-endian, as every supported processor is.</summary>
internal static class SeriesTables
{
    public static void AddSeries(this SqliteConnection connection, long night, NightSeries series)
    {
        connection.ExecuteEach("REPLACE INTO epochs VALUES ($1, $2, $3, $4, $5, $6)", series.Epochs.Select(epoch => new object?[]
        {
            night, epoch.Number, epoch.LiveStage.ToLabel(), epoch.Features.Rows.Count,
            ToBlob(epoch.Features.Rows.SelectMany(row => row)),
            ToBlob(epoch.Features.SpectrumDecibels.Select(level => (float)level)),
        }));
        connection.ExecuteEach("REPLACE INTO alerts VALUES ($1, $2, $3, $4, $5, $6)", series.Alerts.Select(alert => new object?[]
        {
            night, alert.Time, alert.State, alert.Reason, alert.Id, alert.MaxSeconds,
        }));
        connection.ExecuteEach("REPLACE INTO heart VALUES ($1, $2, $3, $4, $5, $6)", series.Heart.Select(point => new object?[]
        {
            night, point.Seconds, point.HeartRateBpm, point.RmssdMs, point.SdnnMs, point.LfHf,
        }));
        const string AddEvening = "REPLACE INTO evening VALUES ($1, $2, $3, $4, $5, $6, $7, $8)";
        connection.ExecuteEach(AddEvening, series.Evening.Select(point => new object?[]
        {
            night, point.Seconds, point.Arousal, point.LowRisk, point.Stress,
            point.RelativeAlpha, point.RelativeBeta, point.FuzzEn,
        }));
    }

    public static NightSeries ReadSeries(this SqliteConnection connection, long night)
    {
        var series = new NightSeries();
        series.Epochs.AddRange(connection.Query("SELECT * FROM epochs WHERE night = $1 ORDER BY number", ReadEpoch, night));
        series.Alerts.AddRange(
            connection.Query("SELECT * FROM alerts WHERE night = $1 ORDER BY seconds, rowid", ReadAlert, night));
        series.Heart.AddRange(connection.Query("SELECT * FROM heart WHERE night = $1 ORDER BY seconds", ReadHeart, night));
        series.Evening.AddRange(connection.Query("SELECT * FROM evening WHERE night = $1 ORDER BY seconds", ReadEvening, night));
        return series;
    }

    private static StagedEpoch ReadEpoch(SqliteDataReader row)
    {
        int channels = row.GetInt32(3);
        double[] features = FromBlob<double>(row, 4);
        if (features.Length != (long)channels * StagingTable.Columns.Count)
            throw new FormatException("An epoch's features are cut short.");
        return new StagedEpoch(
            row.GetInt32(1),
            SleepStages.FromLabel(row.GetString(2)) ?? throw new FormatException("A stage is unknown."),
            new StagingEpoch(
                [.. features.Chunk(StagingTable.Columns.Count)],
                Array.ConvertAll(FromBlob<float>(row, 5), level => (double)level)));
    }

    private static AlertEvent ReadAlert(SqliteDataReader row) =>
        new(
            row.GetDouble(1),
            Enum.Parse<AlertState>(row.GetString(2)),
            Enum.Parse<AlertReason>(row.GetString(3)),
            row.GetString(4))
        {
            MaxSeconds = row.OptionalDouble(5),
        };

    private static HeartPoint ReadHeart(SqliteDataReader row) =>
        new(row.GetInt32(1), row.OptionalDouble(2), row.OptionalDouble(3), row.OptionalDouble(4), row.OptionalDouble(5));

    private static EveningPoint ReadEvening(SqliteDataReader row) => new(
        row.GetInt32(1), row.OptionalDouble(2), row.OptionalDouble(3), row.OptionalDouble(4),
        row.OptionalDouble(5), row.OptionalDouble(6), row.OptionalDouble(7));

    private static byte[] ToBlob<T>(IEnumerable<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values.ToArray().AsSpan()).ToArray();

    private static T[] FromBlob<T>(SqliteDataReader row, int column)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(row.GetFieldValue<byte[]>(column).AsSpan()).ToArray();
}
