namespace Wtd.Data;

/// <summary>kT in the units that free energies come in, from the exact SI constants.</summary>
public static class ThermalEnergy
{
    private const double Boltzmann = 1.380649e-23;
    private const double Avogadro = 6.02214076e23;
    private const double JoulesPerCalorie = 4.184;

    /// <summary>kT in kJ/mol, as GROMACS and PLUMED use.</summary>
    /// <param name="kelvin">The temperature, in K.</param>
    /// <exception cref="ArgumentOutOfRangeException">The temperature is not positive and finite.</exception>
    public static double KilojoulesPerMole(double kelvin) => Boltzmann * Avogadro / 1000 * Require.Positive(kelvin);

    /// <summary>kT in thermochemical kcal/mol, as AMBER, NAMD and WHAM use.</summary>
    /// <inheritdoc cref="KilojoulesPerMole" path="/param|/exception"/>
    public static double KilocaloriesPerMole(double kelvin) => KilojoulesPerMole(kelvin) / JoulesPerCalorie;

    /// <summary>kT in pN·nm, as force spectroscopy uses.</summary>
    /// <inheritdoc cref="KilojoulesPerMole" path="/param|/exception"/>
    public static double PiconewtonNanometers(double kelvin) => Boltzmann * 1e21 * Require.Positive(kelvin);
}
