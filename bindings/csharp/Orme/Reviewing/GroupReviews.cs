using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Orme;

/// <summary>A review for each group of a table, in order of first appearance. Any thread may read it.</summary>
/// <typeparam name="TGroup">The type of a group's label.</typeparam>
/// <typeparam name="TRound">The type of a round's label.</typeparam>
[SuppressMessage("Naming", "CA1710", Justification = "The name says what it holds.")]
public sealed class GroupReviews<TGroup, TRound> : IReadOnlyDictionary<TGroup, Review<TRound>> where TGroup : notnull
{
    private const int GroupsInSummary = 10;

    private readonly Dictionary<TGroup, Review<TRound>> reviews = [];
    private readonly TGroup[] groups;

    internal GroupReviews(List<TGroup> all, Func<TGroup, Review<TRound>> review)
    {
        List<TGroup> empty = [];
        foreach (TGroup group in all)
        {
            try
            {
                reviews.Add(group, review(group));
            }
            catch (NoDataException)
            {
                empty.Add(group);
            }
        }
        groups = reviews.Count > 0
            ? [.. all.Where(reviews.ContainsKey)]
            : throw new NoDataException("no group has a usable value");
        EmptyGroups = empty;
        Suspects = [.. groups.SelectMany(group => reviews[group].Suspects.Select(verdict => (group, verdict)))
            .OrderByDescending(suspect => suspect.verdict.Score)];
        Summary = string.Join("\n", SummaryLines());
    }

    /// <summary>The verdicts of the groups that have a suspect, in lines of plain words, from the worst down.</summary>
    public string Summary { get; }

    /// <summary>The suspects of all groups, from the highest score down.</summary>
    public IReadOnlyList<(TGroup Group, SourceVerdict<TRound> Verdict)> Suspects { get; }

    /// <summary>The groups that have no usable value, and so no review.</summary>
    public IReadOnlyList<TGroup> EmptyGroups { get; }

    /// <inheritdoc/>
    public int Count => groups.Length;

    /// <inheritdoc/>
    public IEnumerable<TGroup> Keys => Array.AsReadOnly(groups);

    /// <inheritdoc/>
    public IEnumerable<Review<TRound>> Values => groups.Select(group => reviews[group]);

    /// <inheritdoc/>
    public Review<TRound> this[TGroup key] => reviews[key];

    /// <inheritdoc/>
    public bool ContainsKey(TGroup key) => reviews.ContainsKey(key);

    /// <inheritdoc/>
    public bool TryGetValue(TGroup key, out Review<TRound> value) => reviews.TryGetValue(key, out value!);

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<TGroup, Review<TRound>>> GetEnumerator() =>
        groups.Select(group => new KeyValuePair<TGroup, Review<TRound>>(group, reviews[group])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The <see cref="Summary"/>.</summary>
    public override string ToString() => Summary;

    private IEnumerable<string> SummaryLines()
    {
        TGroup[] worst = [.. Suspects.Select(suspect => suspect.Group).Distinct()];
        yield return $"Groups with a suspect: {worst.Length} of {Count}.";
        if (EmptyGroups.Count > 0)
        {
            string first = Text.Of(EmptyGroups[0]);
            yield return $"Groups left out, with no usable value: {EmptyGroups.Count}. The first is {first}.";
        }
        foreach (TGroup group in worst.Take(GroupsInSummary))
        {
            yield return $"\n{Text.Of(group)}:\n  {reviews[group].Summary.Replace("\n", "\n  ")}";
        }
        if (worst.Length > GroupsInSummary)
        {
            yield return $"\n... and {worst.Length - GroupsInSummary} more; see Suspects.";
        }
    }
}
