namespace Orme;

/// <summary>One round's level, with hindsight.</summary>
/// <param name="Round">The round's label.</param>
/// <param name="Estimate">The level of each coordinate; NaN for one that nobody reported.</param>
/// <param name="StandardError">The standard deviation that chance gives each estimate.</param>
public sealed record RoundEstimate<TRound>(TRound Round, double[] Estimate, double[] StandardError);

/// <summary>What a review makes of one source.</summary>
/// <param name="Source">The source.</param>
/// <param name="Score">Its highest score on any coordinate. Above 1, it is a suspect.</param>
/// <param name="Reports">The number of its reports.</param>
/// <param name="Coordinate">The coordinate on which it scores highest, from 0.</param>
/// <param name="FiguresByCoordinate">Its figures on each coordinate.</param>
/// <param name="Effect">The most that it would have moved a round's plain mean, in the data's unit.</param>
/// <param name="Fault">What is wrong with it, or null if it is no suspect.</param>
public sealed record SourceVerdict<TRound>(
    string Source,
    double Score,
    int Reports,
    int Coordinate,
    IReadOnlyList<SourceFigures> FiguresByCoordinate,
    double Effect,
    Fault<TRound>? Fault)
{
    /// <summary>Whether the review holds it to be bad.</summary>
    public bool IsSuspect => Fault != null;

    /// <summary>Its figures on the coordinate where it scores highest.</summary>
    public SourceFigures Figures => FiguresByCoordinate[Coordinate];
}

/// <summary>How a source differs from the others on one coordinate. A figure that is unknown is NaN.</summary>
/// <param name="Score">Its worst trait over that trait's bound. Above 1, it is a suspect.</param>
/// <param name="Offset">How far it reads above the others, in the data's unit.</param>
/// <param name="Gain">How much more than the others it moves with the level: -0.2 is a fifth less.</param>
/// <param name="Noise">Its standard deviation over the typical source's.</param>
/// <param name="Lag">How many rounds late it reads.</param>
/// <param name="FaultyShare">The share of its values that are faulty.</param>
/// <param name="Weight">How much its sound values count in the estimates, where a typical source has 1.</param>
public readonly record struct SourceFigures(
    double Score, double Offset, double Gain, double Noise, double Lag, double FaultyShare, double Weight);

/// <summary>What is wrong with a suspect.</summary>
/// <param name="Kind">The kind of fault.</param>
/// <param name="Sentence">The fault in plain words, such as "reads 2.1 high since round 80".</param>
/// <param name="Size">The size of the fault, in the data's unit.</param>
/// <param name="Rounds">The rounds at fault, or null if the review names none.</param>
public sealed record Fault<TRound>(FaultKind Kind, string Sentence, double Size, RoundRange<TRound>? Rounds);

/// <summary>The rounds from one to another, both included.</summary>
/// <param name="First">The first round's label.</param>
/// <param name="Last">The last round's label.</param>
public sealed record RoundRange<TRound>(TRound First, TRound Last);

/// <summary>A stretch of rounds in which a source was faulty on one coordinate.</summary>
/// <param name="Source">The source.</param>
/// <param name="Coordinate">The coordinate, from 0.</param>
/// <param name="First">The first round at fault.</param>
/// <param name="Last">The last round at fault.</param>
/// <param name="Reports">The number of its reports in the stretch.</param>
/// <param name="Kind">The kind of fault.</param>
/// <param name="Size">How far it read above the others, in the data's unit.</param>
/// <param name="Sentence">The fault in plain words, such as "stuck at 85".</param>
public sealed record Episode<TRound>(
    string Source,
    int Coordinate,
    TRound First,
    TRound Last,
    int Reports,
    FaultKind Kind,
    double Size,
    string Sentence);

/// <summary>A value that a review judged faulty.</summary>
/// <param name="Row">The place of its row in the table, from 0.</param>
/// <param name="Round">Its round's label.</param>
/// <param name="Source">Its source.</param>
/// <param name="Coordinate">Its place in the report, from 0.</param>
/// <param name="Value">The value.</param>
public sealed record FaultyValue<TRound>(int Row, TRound Round, string Source, int Coordinate, double Value);
