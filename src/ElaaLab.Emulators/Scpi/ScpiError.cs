namespace ElaaLab.Emulators.Scpi;

/// <summary>An entry for the error queue, thrown by whatever refuses a command.</summary>
internal sealed class ScpiError(int code, string text) : Exception(text)
{
    public int Code => code;

    public static ScpiError IllegalValue() => new(-224, "Illegal parameter value");

    public static ScpiError Conflict() => new(-221, "Settings conflict");

    public static ScpiError Stale() => new(-230, "Data corrupt or stale");

    public void ThrowUnless(bool condition)
    {
        if (!condition)
        {
            throw this;
        }
    }
}
