namespace Tailspan.Stats

/// A test of whether persistent predictors move a quantile of the response.
[<RequireQualifiedAccess>]
type PredictabilityMethod =
    /// Q_m of Liao, Li and Fan (2024): SplitIv, plus a term that lends it the power of Conventional.
    | Robust
    /// Their Q_l: an IVX instrument, adjusted in each half of the sample so that it sums to zero.
    | SplitIv
    /// Their Q_o: the Wald test of ordinary quantile regression. It rejects too often under persistence.
    | Conventional
    /// Their Q_ivx-qr: the IVX instrument with no split, and a kernel density.
    | TwoStepIvx
    /// Lee's IVX-QR. Its table of tuning constants is reconstructed.
    | Lee2016
    /// Fan and Lee's block bootstrap of IVX-QR, for one predictor.
    | FanLee2019
    /// Cai, Chen and Liao's double weighting, reconstructed without the article.
    | CaiChenLiao2023
    /// The random weighted bootstrap of Liu, Long, Peng and Cai, for one persistent predictor.
    | LiuEtAl2023
    /// The IVX test of the mean, by Kostakis, Magdalinos and Stamatogiannis (2015). It has no quantile level.
    | IvxMean

/// The null hypothesis R beta = r about the slopes.
type Hypothesis =
    {
        Name: string
        /// The rows of R, linearly independent, each with one weight for each predictor.
        Weights: float[][]
        /// r: one value for each row.
        Values: float[]
    }

/// The usual hypotheses.
[<RequireQualifiedAccess>]
module Hypotheses =
    let private unitRow (count: int) (index: int) =
        Array.init count (fun column -> if column = index then 1.0 else 0.0)

    /// For each predictor, and under its name, that its slope is zero.
    let marginal (predictors: string[]) : Hypothesis[] =
        predictors
        |> Array.mapi (fun index name ->
            {
                Name = name
                Weights = [| unitRow predictors.Length index |]
                Values = [| 0.0 |]
            })

    /// That all the slopes are zero. Its name is "joint".
    let joint (predictors: int) : Hypothesis =
        {
            Name = "joint"
            Weights = Array.init predictors (unitRow predictors)
            Values = Array.zeroCreate predictors
        }

    /// Whether no row of R is zero or follows from the others, so that the hypothesis can be tested.
    let isTestable (hypothesis: Hypothesis) : bool =
        hypothesis.Weights.Length > 0 && Result.isOk (Basis.tryOf hypothesis.Weights)

/// One hypothesis, tested by one method at one level. A figure that does not apply is NaN: the estimate and the
/// one-sided test need a hypothesis of one equation, and FanLee2019 has neither a variance nor a statistic.
type TestResult =
    {
        Method: PredictabilityMethod
        /// NaN for IvxMean.
        Tau: float
        Hypothesis: string
        /// R beta, in the units of the data.
        Estimate: float
        StandardError: float
        /// The Wald statistic.
        Statistic: float
        /// The number of equations in the hypothesis.
        Degrees: int
        /// Two-sided. NaN only where the equations of LiuEtAl2023 have no solution.
        PValue: float
        /// The p-value to adjust or combine over many tests. It is PValue, except that Robust scales its added term
        /// by a stricter quantile: 0.999999 in place of 0.999. It is 1 where the density is simulated and fewer than
        /// DensityRegressors / 3 rows lie beyond the quantile.
        PValueToCombine: float
        TStatistic: float
        /// Against the alternative R beta < r.
        PLess: float
        /// Against the alternative R beta > r.
        PGreater: float
        /// The density of the errors at the quantile, in the inverse units of the response.
        Density: float
        /// Bootstrap draws that had no solution and were left out.
        FailedDraws: int
    }

/// How the hits of the ordinary quantile regression behave at one level.
type HitDiagnostic =
    {
        Tau: float
        /// The rows below the fitted quantile.
        Hits: int
        /// The correlation of a hit with the one a period earlier.
        Autocorrelation: float
        /// The same at the first lag that OverlapLags does not cover, where the tests need it to be zero.
        AutocorrelationBeyondOverlap: float
        /// Whether that exceeds both 0.1 and what chance gives in one sample of 200.
        IsSeriallyCorrelated: bool
    }

/// Why the data allow no test.
[<RequireQualifiedAccess>]
type TestError =
    | TooFewRows of rows: int * needed: int
    /// A regression on an intercept and the predictors failed, so column 1 is the first predictor.
    | Fit of error: FitError
    /// No instrument can be built for the zero-based predictor, as when it is constant in half of the sample.
    | NoInstrument of predictor: int
    /// So many residuals are zero at this level that the errors have no density there. NaN stands for every level.
    | NoDensity of tau: float

/// Carries a TestError from deep inside a method to the public function, which returns it.
exception internal UntestableException of TestError
