/** Speed of light, m/s. */
export const C0 = 299_792_458;
/** Permeability of vacuum, H/m. */
export const MU0 = 1.25663706212e-6;
/** Permittivity of vacuum, F/m. */
export const EPS0 = 1 / (MU0 * C0 * C0);
/** Impedance of vacuum, Ω. */
export const ETA0 = MU0 * C0;

/** Radians. */
export const DEGREE = Math.PI / 180;

/** k₀ in rad/m at a frequency in Hz. */
export const wavenumber = (frequency: number): number => (2 * Math.PI * frequency) / C0;

/** Snoek's limit keeps (μ − 1)·f of bulk ferrites under 20 GHz, and that of the best films under this, in Hz. */
export const SNOEK = 120e9;
