using Microsoft.ML;
using Microsoft.ML.Data;

namespace RealtimeSleep.Lab.Learning;

/// <summary>Rows as ML.NET reads them.</summary>
internal static class DataViews
{
    public static IDataView OneAgainstRest(MLContext context, Examples examples, int label) =>
        Load(context, [.. examples.Rows.Zip(examples.Labels, (row, own) => new Row(row, own == label))]);

    public static IDataView Unlabelled(MLContext context, float[][] rows) =>
        Load(context, [.. rows.Select(row => new Row(row, false))]);

    private static IDataView Load(MLContext context, Row[] rows)
    {
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, rows[0].Features.Length);
        return context.Data.LoadFromEnumerable(rows, schema);
    }

    private sealed record Row(float[] Features, bool Label);
}
