using System.Globalization;
using System.Runtime.CompilerServices;

namespace ElaaLab.Recordings.Tests;

/// <summary>Every test here runs with decimal commas, so a number that is read or written in the current culture fails it.</summary>
internal static class GermanLocale
{
    [ModuleInitializer]
    public static void Set()
    {
        // It is built by hand, as a machine may have no locale data.
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.DefaultThreadCurrentCulture = culture;
    }
}
