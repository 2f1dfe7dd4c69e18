namespace ElaaLab.Files;

/// <summary>Keeps a file from staying open when its reader refuses it.</summary>
public static class Ownership
{
    /// <summary>Makes the object that is to own a resource. If that throws, the resource is disposed of.</summary>
    public static TOwner Transfer<TResource, TOwner>(TResource resource, Func<TResource, TOwner> makeOwner)
        where TResource : IDisposable
    {
        try
        {
            return makeOwner(resource);
        }
        catch
        {
            resource.Dispose();
            throw;
        }
    }
}
