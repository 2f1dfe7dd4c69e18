using System.Globalization;
using System.Text.RegularExpressions;

namespace ElaaLab.Instruments.Resources;

/// <summary>What a VISA resource string names.</summary>
internal abstract partial record VisaResource
{
    private const RegexOptions Syntax = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Host = @"^TCPIP[0-9]*::(\[(?<host>[0-9a-f:.]+(%\w+)?)\]|(?<host>[a-z0-9._-]+))";
    private const string Port = "(?<port>[0-9]{1,5})";
    private const string Instr = "(::INSTR)?$";

    /// <summary>The resource, or null if the text is none.</summary>
    public static VisaResource? Parse(string text) => text.Trim() switch
    {
        var t when SocketForm().Match(t) is { Success: true } m => OnLan(m, (host, port) => new SocketResource(host, port!.Value)),
        var t when HislipForm().Match(t) is { Success: true } m =>
            OnLan(m, (host, port) => new HislipResource(host, port ?? 4880, "hislip" + m.Groups["device"].Value)),
        var t when Vxi11Form().Match(t) is { Success: true } m =>
            OnLan(m, (host, port) =>
                new Vxi11Resource(host, port, m.Groups["device"] is { Success: true } device ? device.Value : "inst0")),
        var t when SerialForm().Match(t) is { Success: true } m => new SerialResource(PortName(m.Groups["name"].Value)),
        var t when BusForm().IsMatch(t) => new BusResource(),
        _ => null,
    };

    public static string Complaint(string text) =>
        $"'{text}' is not a VISA resource. Write TCPIP::HOST::5025::SOCKET, TCPIP::HOST::hislip0::INSTR, TCPIP::HOST::INSTR, "
        + $"{SerialAdvice.Example}, GPIB::16::INSTR or USB::VENDOR::PRODUCT::SERIAL::INSTR. An alias needs 'use_visa: true'.";

    private static VisaResource? OnLan(Match match, Func<string, int?, VisaResource> make)
    {
        int? port = match.Groups["port"].Success ? int.Parse(match.Groups["port"].Value, CultureInfo.InvariantCulture) : null;
        return port is < 1 or > ushort.MaxValue ? null : make(match.Groups["host"].Value, port);
    }

    /// <summary>VISA counts serial ports from 1, as Windows does; Linux counts them from 0.</summary>
    private static string PortName(string name) => !int.TryParse(name, CultureInfo.InvariantCulture, out int number)
        ? name
        : OperatingSystem.IsWindows() ? $"COM{number}" : $"/dev/ttyS{Math.Max(0, number - 1)}";

    [GeneratedRegex($"{Host}::{Port}::SOCKET$", Syntax)]
    private static partial Regex SocketForm();

    [GeneratedRegex($"{Host}::hislip(?<device>[a-z0-9_]*)(,{Port})?{Instr}", Syntax)]
    private static partial Regex HislipForm();

    [GeneratedRegex($"{Host}(,{Port})?(::(?!INSTR$|SOCKET$|hislip)(?<device>[a-z][a-z0-9_,]*))?{Instr}", Syntax)]
    private static partial Regex Vxi11Form();

    [GeneratedRegex($@"^(ASRL(?<name>[0-9]{{1,4}})|(ASRL)?((\\\\\.\\)?(?<name>COM[0-9]{{1,4}})|(?<name>/[^\p{{Cc}}]+?))){Instr}", Syntax)]
    private static partial Regex SerialForm();

    [GeneratedRegex(
        $@"^(GPIB[0-9]*(::[0-9]{{1,3}}){{1,2}}|USB[0-9]*(::(0x[0-9a-f]+|[0-9]+)){{2}}::(?!INSTR$)[^:\s]+(::[0-9]+)?){Instr}", Syntax)]
    private static partial Regex BusForm();
}

internal sealed record SocketResource(string Host, int Port) : VisaResource;

internal sealed record HislipResource(string Host, int Port, string Device) : VisaResource;

/// <summary>A VXI-11 device. Without a port, the host's portmapper is asked for one.</summary>
internal sealed record Vxi11Resource(string Host, int? Port, string Device) : VisaResource;

internal sealed record SerialResource(string PortName) : VisaResource;

/// <summary>GPIB or USB, which only a vendor's library can reach.</summary>
internal sealed record BusResource : VisaResource;
