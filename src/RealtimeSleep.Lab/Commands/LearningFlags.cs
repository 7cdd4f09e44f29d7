using System.CommandLine;
using RealtimeSleep.Lab.Learning;
using RealtimeSleep.Lab.Preparing;

namespace RealtimeSleep.Lab.Commands;

/// <summary>The options that <c>evaluate</c> and <c>train</c> share.</summary>
internal sealed class LearningFlags(int usualMostRows)
{
    /// <summary>With it, all six classifiers, with and without resampling, are tested in about a minute.</summary>
    public const int EvaluatedRows = 3000;

    private const int UsualFolds = 5;
    private const int UsualMrmrCount = 25;
    private const double UsualPcaVarianceShare = 0.99;

    private readonly Option<string?> _mrmr =
        Optional(Flags.Text("--mrmr", "COUNT", $"Keep the best features by mRMR; {UsualMrmrCount} if no count is given."));
    private readonly Option<string?> _pca = Optional(
        Flags.Text("--pca", "SHARE", $"Reduce by PCA to this share of variance; {UsualPcaVarianceShare} if none is given."));
    private readonly Option<string?> _folds =
        Flags.Text("--folds", "COUNT", $"Folds of the subject split. Default: {UsualFolds}.");
    private readonly Option<string?> _mostRows =
        Flags.Text("--max-rows", "COUNT", $"The most rows that a classifier learns from. Default: {usualMostRows}.");
    private readonly Option<string?> _seed = Flags.Text("--seed", "NUMBER", "For every random choice. Default: 1.");

    public static string LearnerNames { get; } = string.Join(", ", Learner.All.Select(learner => learner.Name));

    public Argument<string> Task { get; } = new("TASK") { Description = "sws, the night's class of slow-wave sleep, or stages." };

    public Argument<string> Input { get; } = new("INPUT") { Description = StudyFlags.InputHelp };

    public IEnumerable<Symbol> Options => [_mrmr, _pca, _folds, _mostRows, _seed];

    public static Option<string?> Optional(Option<string?> option)
    {
        option.Arity = ArgumentArity.ZeroOrOne;
        return option;
    }

    public static Learner LearnerNamed(string name) => Flags.Choose("--classifier", name, Learner.All, learner => learner.Name);

    public int ReadFolds(ParseResult arguments) => arguments.Whole(_folds, 2) ?? UsualFolds;

    public Recipe ReadRecipe(ParseResult arguments) => new(
        arguments.Whole(_seed, 0) ?? 1, arguments.Whole(_mostRows, 20) ?? usualMostRows)
    {
        MrmrCount = arguments.GetResult(_mrmr) is null ? null : arguments.Whole(_mrmr, 1) ?? UsualMrmrCount,
        PcaVarianceShare = arguments.GetResult(_pca) is null ? null : arguments.Number(_pca, 0.01, 1) ?? UsualPcaVarianceShare,
    };

    /// <summary>The recipe for a card's figures, which learns from few rows unless more were asked for.</summary>
    public Recipe ForEvaluation(ParseResult arguments, Recipe recipe) =>
        arguments.GetResult(_mostRows) is null ? recipe with { MostRows = EvaluatedRows } : recipe;
}
