/// Origin of every expected number: R's quantreg, run by the test on the same bytes.
module Tailspan.Stats.Tests.Solver.QuantregTests

open System
open System.Diagnostics
open System.IO
open System.Runtime.InteropServices
open Xunit
open Tailspan.Stats
open Tailspan.Stats.Tests.Solver.Samples
open Tailspan.Tests.Support

let private script =
    """
if (!requireNamespace("quantreg", quietly = TRUE)) quit(status = 3)
arguments <- commandArgs(TRUE)
input <- file(arguments[1], "rb")
output <- file(arguments[2], "wb")
take <- function(count) readBin(input, "double", count)
while (length(shape <- take(3)) > 0) {
  taus <- take(shape[3])
  x <- matrix(take(shape[1] * shape[2]), shape[1])
  y <- take(shape[1])
  for (tau in taus) {
    fit <- suppressWarnings(quantreg::rq.fit(x, y, tau, method = arguments[3]))
    writeBin(as.vector(fit$coefficients), output)
  }
}
close(output)
"""

/// Calls `check sample fit coefficients` on each of our fits and the coefficients of one of quantreg's methods.
let private compareWith
    (method: string)
    (problems: (float[] * Sample) list)
    (check: Sample -> QuantileFit -> float[] -> unit)
    =
    use folder = new TempFolder()

    let numbers =
        [|
            for taus, sample in problems do
                yield! [ float sample.Response.Length; float sample.Design.Length; float taus.Length ]
                yield! Array.concat [ taus; Array.concat sample.Design; sample.Response ]
        |]

    let input =
        folder.Write("input", MemoryMarshal.AsBytes(ReadOnlySpan numbers).ToArray())

    use r =
        Process.Start(Needs.Program "Rscript", [ folder.Write("fit.R", script); input; folder.PathOf "output"; method ])

    if not (r.WaitForExit(TimeSpan.FromMinutes 5.0)) then
        r.Kill()
        Assert.Fail "quantreg did not finish."

    Needs.That(r.ExitCode <> 3, "R has no quantreg package (Debian: r-cran-quantreg).")
    Assert.Equal(0, r.ExitCode)
    use output = new BinaryReader(File.OpenRead(folder.PathOf "output"))

    for taus, sample in problems do
        for fit in fitLevels taus sample do
            check sample fit (Array.init sample.Design.Length (fun _ -> output.ReadDouble()))

[<SkippableFact>]
let ``coefficients and losses equal those of quantreg's simplex method`` () =
    let problems =
        [
            percentiles, continuous 1 516 56
            percentiles, continuous 2 516 16
            [| 0.05; 0.25; 0.5; 0.75; 0.95 |], continuous 3 750 59
            for seed in 1..5000 do
                [| 0.5 |], continuous seed 90 2
        ]

    compareWith "br" problems (fun sample fit expected ->
        assertNear 1e-12 (checkLoss fit.Tau expected sample) fit.Loss
        Array.iter2 (assertNear 1e-9) expected fit.Coefficients)

[<SkippableFact>]
let ``on heavily tied data the loss is as low as that of quantreg's interior-point method`` () =
    // The simplex method of quantreg can cycle on such data. The other stops within about 1e-6 of the optimum.
    let problems =
        [
            for rows, columns, values in [ 200, 3, 2; 500, 12, 2; 516, 30, 3; 5000, 6, 4 ] do
                [| 0.01; 0.1; 0.25; 0.33; 0.34; 0.5; 0.75 |], tied rows rows columns values
        ]

    compareWith "fn" problems (fun sample fit peer ->
        let reached = checkLoss fit.Tau peer sample
        Assert.InRange(fit.Loss, reached - 1e-4, reached + 1e-10)
        assertNear 1e-12 (checkLoss fit.Tau fit.Coefficients sample) fit.Loss)
