using System.Collections.Concurrent;
using RealtimeSleep.Lab.Studies;
using RealtimeSleep.Lab.Tables;
using RealtimeSleep.Monitoring;

namespace RealtimeSleep.Lab.Measuring;

/// <summary>One table of a whole study's features. A bad file is named and skipped.</summary>
internal static class StudyReader
{
    public static FeatureTable Read(Study study, Request request, Workers workers)
    {
        var tables = new FeatureTable?[study.Entries.Count];
        ConcurrentDictionary<string, bool> said = [];
        workers.Run("Reading files", [.. study.Entries.Index()], job =>
        {
            (int index, StudyEntry entry) = job;
            void NotifyOnce(string notice)
            {
                if (said.TryAdd(notice.Replace(Path.GetFileNameWithoutExtension(entry.Name), "", StringComparison.Ordinal), true))
                    workers.Notify($"{entry.Name}: {notice}");
            }

            try
            {
                tables[index] = new EntryReader(request, workers, NotifyOnce).Read(entry);
            }
            catch (Exception error) when (Study.IsAboutAFile(error))
            {
                if (study.IsOneFile)
                {
                    throw error.Message.Contains(entry.Name, StringComparison.Ordinal)
                        ? error
                        : new MonitorException($"{entry.Name}: {error.Message}");
                }

                workers.Notify($"Skipped {entry.Name}: {error.Message}");
            }
        });

        FeatureTable[] read = [.. tables.OfType<FeatureTable>().Select(table => table.WithoutEmptyColumns())];
        if (read.Length == 0)
            throw new MonitorException($"None of the {tables.Length} files could be used. Mend what is named above.");
        var stacked = FeatureTable.Stack(read);
        string[] partial = [.. stacked.Columns.Where(column => !read.All(table => table.Columns.Contains(column)))];
        if (partial.Length > 0)
        {
            workers.Notify($"Some files lack {partial.Length} of the {stacked.Columns.Length} features, such as {partial[0]}. "
                + "A classifier takes the training mean for them; --left and --right choose the same channels in every file.");
        }

        return stacked;
    }
}
