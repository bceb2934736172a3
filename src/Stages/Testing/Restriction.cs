using System.Globalization;
using System.Text.RegularExpressions;
using Tailspan.Stats;

namespace Tailspan.Stages.Testing;

/// <summary>Reads linear equations in the predictors' slopes, such as <c>2*a - b = 0.5</c> or <c>a = `10y yield` = 0</c>.</summary>
internal static partial class Restriction
{
    /// <exception cref="FormatException">With a message for the user.</exception>
    public static Hypothesis Parse(string name, IReadOnlyList<string> equations, IReadOnlyList<string> predictors)
    {
        var rows = equations.SelectMany(equation => Rows(equation, predictors)).ToList();
        var hypothesis = new Hypothesis(name, [.. rows.Select(row => row[..^1])], [.. rows.Select(row => 0 - row[^1])]);
        return Hypotheses.isTestable(hypothesis)
            ? hypothesis
            : throw new FormatException("its equations must each say something new about the slopes, but one is empty, "
                + "or repeats or contradicts the others. Remove that one.");
    }

    /// <summary>For each '=', the left side less the right: a weight for each predictor, then the constant.</summary>
    private static IEnumerable<double[]> Rows(string equation, IReadOnlyList<string> predictors)
    {
        FormatException Unreadable(string reason) => new($"cannot read '{equation}': {reason}");

        var sides = new List<double[]> { new double[predictors.Count + 1] };
        var (factor, slot, wantsOperand, divides) = (1.0, predictors.Count, true, false);
        foreach (var token in Tokens().Matches(equation).Append(null))
        {
            var text = token?.Value;
            if (wantsOperand && text is "+" or "-")
            {
                factor *= text == "-" ? -1 : 1;
            }
            else if (wantsOperand && token?.Groups["number"].Success == true)
            {
                var number = double.Parse(token.Value, CultureInfo.InvariantCulture);
                (factor, wantsOperand) = (divides ? factor / number : factor * number, false);
            }
            else if (wantsOperand && token?.Groups["name"] is { Success: true, Value: var name })
            {
                if (divides || slot != predictors.Count)
                {
                    throw Unreadable("it is not linear. A slope can only be multiplied or divided by a number.");
                }

                (slot, wantsOperand) = (predictors.ToList().IndexOf(name), false);
                if (slot < 0)
                {
                    throw Unreadable($"'{name}' is not one of 'predictors'. "
                        + $"{Names.Suggest(name, predictors)} Put a name with spaces or signs in backticks.");
                }
            }
            else if (!wantsOperand && text is "*" or "/")
            {
                (wantsOperand, divides) = (true, text == "/");
            }
            else if (!wantsOperand && text is null or "+" or "-" or "=" or "==")
            {
                sides[^1][slot] += double.IsFinite(factor) ? factor : throw Unreadable("a number in it is not finite.");
                (factor, slot, wantsOperand, divides) = (text == "-" ? -1 : 1, predictors.Count, true, false);
                if (text is "=" or "==")
                {
                    sides.Add(new double[predictors.Count + 1]);
                }
            }
            else
            {
                throw Unreadable($"{(text is null ? "it ends too soon" : $"'{text}' is out of place")}. Write it like '2*a - b = 0.5', "
                    + "with an odd name in backticks.");
            }
        }

        return sides.Count < 2
            ? throw Unreadable("it has no '='. Write it like 'a = 0'.")
            : sides.Zip(sides.Skip(1), (left, right) => left.Zip(right, (a, b) => a - b).ToArray());
    }

    [GeneratedRegex("""(?<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)(?![\w.])|`(?<name>[^`]+)`|"(?<name>[^"]+)"|(?<name>[\w.]+)|==|\S""")]
    private static partial Regex Tokens();
}
