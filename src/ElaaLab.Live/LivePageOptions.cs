using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;

namespace ElaaLab.Live;

/// <summary>Where the server listens, and who may use it.</summary>
public sealed class LivePageOptions
{
    /// <summary>The port that is taken if none is given and it is free.</summary>
    public const int DefaultPort = 8750;

    private const int ShortestToken = 16;

    /// <summary>Checks what was given, and makes a token if one is needed and none was given.</summary>
    /// <param name="address">The IP address to listen on. Any but loopback needs a token.</param>
    /// <param name="port">0 takes any free port. Null takes <see cref="DefaultPort"/> if that is free, and otherwise any.</param>
    /// <param name="token">What every request must show: 16 or more letters, digits, hyphens or underscores.</param>
    /// <param name="hostNames">Further names by which the server may be called, such as a proxy's. They need a token too.</param>
    /// <exception cref="InputException">The address, the port or the token will not do.</exception>
    public LivePageOptions(string? address = null, int? port = null, string? token = null, IEnumerable<string>? hostNames = null)
    {
        IPAddress listen = ParseAddress(address);
        if (port is < 0 or > IPEndPoint.MaxPort)
        {
            throw new InputException($"--port must be between 1 and {IPEndPoint.MaxPort}, or 0 for any free port.");
        }

        if (token is { Length: > 0 } && (token.Length < ShortestToken || !token.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')))
        {
            throw new InputException(
                $"The token (ELAALAB_TOKEN) must be at least {ShortestToken} letters, digits, hyphens or underscores. "
                + "Unset it to have a token made.");
        }

        // A further name means a proxy or a tunnel, through which others may reach even a loopback address.
        string[] names = [.. hostNames ?? []];
        bool local = IPAddress.IsLoopback(listen);
        string? made = local && names.Length == 0 ? null : Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(24));
        (Address, Port, Token) = (listen, port, string.IsNullOrEmpty(token) ? made : token);
        HostNames = local ? ["localhost", .. names] : ["localhost", Dns.GetHostName(), .. names];
    }

    internal IPAddress Address { get; }

    internal int? Port { get; }

    internal string? Token { get; }

    internal IReadOnlyList<string> HostNames { get; }

    private static IPAddress ParseAddress(string? address)
    {
        if (address is null || address.Equals("localhost", StringComparison.OrdinalIgnoreCase))
        {
            return IPAddress.Loopback;
        }

        // A bare number would parse too, and is far more likely a port.
        return address.AsSpan().ContainsAny('.', ':') && IPAddress.TryParse(address, out var parsed)
            ? parsed
            : throw new InputException($"--address {address} is not an IP address. Give one such as 127.0.0.1, and the port with --port.");
    }
}
