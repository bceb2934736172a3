using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Tailspan.Stages.Predictors.Expressions;

/// <summary>Reads a formula by recursive descent. As in R, ^ binds tighter than a minus sign, and from the right.</summary>
internal sealed partial class FormulaParser
{
    /// <summary>Bounds the depth of recursion, here and in evaluation.</summary>
    private const int MostTokens = 500;

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["log"] = Math.Log,
        ["exp"] = Math.Exp,
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
    };

    private static readonly Dictionary<string, Func<Formula, int, Formula>> Windows = new()
    {
        ["lag"] = (operand, periods) => new Formula.Lag(operand, periods),
        ["diff"] = (operand, periods) => new Formula.Difference(operand, periods),
        ["sum"] = (operand, periods) => new Formula.MovingSum(operand, periods),
        ["mean"] = (operand, periods) => new Formula.Unary(sum => sum / periods, new Formula.MovingSum(operand, periods)),
    };

    private readonly string text;
    private readonly Queue<Match> tokens;

    private FormulaParser(string text) => (this.text, tokens) = (text, new Queue<Match>(Token().Matches(text)));

    /// <exception cref="FormatException">With a message for the user.</exception>
    public static Formula Parse(string text)
    {
        var parser = new FormulaParser(text);
        if (parser.tokens.Count > MostTokens)
        {
            throw new FormatException("the formula is too long. Split it into several columns.");
        }

        var formula = parser.Sum();
        return parser.tokens.Count == 0
            ? formula
            : throw parser.Expected("an operator", "Put a name with spaces or signs in backticks, like `S&P 500`.");
    }

    private Formula Sum()
    {
        var formula = Product();
        while (Take("+", "-") is { } sign)
        {
            formula = new Formula.Binary(sign == "+" ? (a, b) => a + b : (a, b) => a - b, formula, Product());
        }

        return formula;
    }

    private Formula Product()
    {
        var formula = Signed();
        while (Take("*", "/") is { } sign)
        {
            formula = new Formula.Binary(sign == "*" ? (a, b) => a * b : (a, b) => a / b, formula, Signed());
        }

        return formula;
    }

    private Formula Signed()
    {
        if (Take("-", "+") is { } sign)
        {
            return sign == "-" ? new Formula.Unary(value => -value, Signed()) : Signed();
        }

        var operand = Operand();
        return Take("^") is null ? operand : new Formula.Binary(Math.Pow, operand, Signed());
    }

    private Formula Operand()
    {
        if (Take("(") is not null)
        {
            return Closed(Sum());
        }

        if (TakeGroup("number") is { } number)
        {
            var value = double.Parse(number, CultureInfo.InvariantCulture);
            return double.IsFinite(value)
                ? new Formula.Constant(value)
                : throw new FormatException($"{number} is too large. Use a smaller number.");
        }

        if (TakeGroup("quoted") is { } quoted)
        {
            return new Formula.Reference(quoted);
        }

        var name = TakeGroup("name") ?? throw Expected("a number, a series or '('", "Complete the formula.");
        return Take("(") is null ? new Formula.Reference(name) : Closed(Call(name));
    }

    private Formula Call(string name)
    {
        if (Functions.TryGetValue(name, out var function))
        {
            return new Formula.Unary(function, Sum());
        }

        if (!Windows.TryGetValue(name, out var window))
        {
            throw new FormatException(name switch
            {
                "lead" =>
                    "a formula cannot look ahead, so there is no 'lead'. The stages that test and forecast have a 'horizon' for that.",
                "ln" => "there is no function 'ln'. Write 'log', which is the natural logarithm.",
                _ => $"there is no function '{name}'. {Names.Suggest(name, [.. Functions.Keys, .. Windows.Keys])}",
            });
        }

        var operand = Sum();
        if (Take(",") is null)
        {
            return name is "lag" or "diff" ? window(operand, 1) : throw Expected("a number of periods", $"Write it like {name}(x, 12).");
        }

        return int.TryParse(TakeGroup("number"), NumberStyles.None, CultureInfo.InvariantCulture, out var periods)
            && periods is >= 1 and <= 10_000
            ? window(operand, periods)
            : throw new FormatException(
                $"'{name}' needs a whole number of periods from 1 to 10000, since a formula cannot look ahead. "
                + $"Write it like {name}(x, 12).");
    }

    private Formula Closed(Formula formula) => Take(")") is null ? throw Expected("')'", "Close the bracket.") : formula;

    private string? Take(params string[] signs) =>
        tokens.TryPeek(out var token) && signs.Contains(token.Value) ? tokens.Dequeue().Value : null;

    private string? TakeGroup(string kind) =>
        tokens.TryPeek(out var token) && token.Groups[kind].Success ? tokens.Dequeue().Groups[kind].Value : null;

    private FormatException Expected(string what, string cure) => new(tokens.TryPeek(out var token)
        ? Invariant($"'{text}' has '{token.Value}' at character {token.Index + 1}, where {what} belongs. {cure}")
        : $"'{text}' ends where {what} belongs. {cure}");

    [GeneratedRegex(
        """
        (?<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?) | (?<name>[\p{L}_][\w.]*)
        | `(?<quoted>[^`]+)` | "(?<quoted>[^"]+)" | '(?<quoted>[^']+)' | \S
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();
}
