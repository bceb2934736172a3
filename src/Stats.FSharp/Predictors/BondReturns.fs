namespace Tailspan.Stats

/// Forward rates and excess log returns of zero-coupon bonds. Yields are continuously compounded decimals, one for
/// each period: `own` at the bond's maturity of n years, `shorter` at n - 1 years. The log price is p(n) = -n y(n).
/// A result that needs a missing (NaN) or earlier value is NaN.
[<RequireQualifiedAccess>]
module internal BondReturns =
    /// The forward rate p(n - 1) - p(n).
    let forwardRate (years: int) (shorter: float[]) (own: float[]) : float[] =
        Array.map2 (fun near far -> float years * far - float (years - 1) * near) shorter own

    /// p(n - 1) at t, less p(n) and y(1) at t - step. Only a step of one year gives a return that can be earned.
    let overYear (step: int) (years: int) (oneYear: float[]) (shorter: float[]) (own: float[]) : float[] =
        Array.init own.Length (fun t ->
            if t < step then
                nan
            else
                float years * own[t - step] - float (years - 1) * shorter[t] - oneYear[t - step])

    /// p(n - 1/12) at t, less p(n) and a twelfth of the annual bill rate at t - 1, for monthly data.
    /// The yield at n - 1/12 years is interpolated linearly.
    let overMonth (years: int) (billRate: float[]) (shorter: float[]) (own: float[]) : float[] =
        Array.init own.Length (fun t ->
            if t < 1 then
                nan
            else
                let aged = (11.0 * own[t] + shorter[t]) / 12.0

                float years * own[t - 1]
                - (float years - 1.0 / 12.0) * aged
                - billRate[t - 1] / 12.0)

    /// y(n) - y(1).
    let spread (oneYear: float[]) (own: float[]) : float[] = Array.map2 (-) own oneYear
