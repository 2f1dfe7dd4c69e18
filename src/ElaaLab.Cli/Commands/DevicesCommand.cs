using System.CommandLine;
using ElaaLab.Campaigns;
using ElaaLab.Cli.Terminal;
using ElaaLab.Files;

namespace ElaaLab.Cli.Commands;

internal static class DevicesCommand
{
    public static Command Create()
    {
        var campaign = new Argument<string?>("campaign")
        {
            Description = "A campaign whose devices to open and identify.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var (plugins, json, yes) = (CommonOptions.Plugins(), CommonOptions.Json(), CommonOptions.Yes());
        var command = new Command("devices", "List the plugins and their options, or check a campaign's connections.")
        {
            campaign, plugins, json, yes,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            PluginCatalog catalog = CommonOptions.LoadPlugins(parsed, plugins);
            if (parsed.GetValue(campaign) is { } path)
            {
                await CheckAsync(
                    Campaign.Load(path, catalog, calibrated: false), new(parsed.GetValue(yes)), parsed.GetValue(json), cancellation);
            }
            else
            {
                List(catalog, parsed.GetValue(json));
            }
        });
        return command;
    }

    private static void List(PluginCatalog catalog, bool json)
    {
        Plugin[] plugins = [.. catalog.Plugins.OrderBy(plugin => plugin.Role, StringComparer.Ordinal)
            .ThenBy(plugin => plugin.Name, StringComparer.Ordinal)];
        if (json)
        {
            var described = plugins.Select(plugin => new
            {
                plugin.Name,
                plugin.Role,
                plugin.Description,
                Options = plugin.Options.Select(option => new { option.Key, Required = option.IsRequired, option.Unit, option.Description }),
            });
            JsonOutput.Print(new { Plugins = described, Skipped = catalog.Problems });
            return;
        }

        foreach (Plugin plugin in plugins)
        {
            Console.WriteLine(Messages.Plain($"{plugin.Name} ({plugin.Role}): {plugin.Description}"));
            Messages.Table("    ", plugin.Options.Select(Row));
        }
    }

    private static string[] Row(YamlProperty option) => [option.Key, $"{(option.IsRequired ? "Required. " : "")}{option.Description}"];

    private static async Task CheckAsync(Campaign campaign, ConsoleOperator person, bool json, CancellationToken cancellation)
    {
        await using var session = new DeviceSession(campaign, person, warning => Messages.Warn(warning));
        await session.OpenAsync(cancellation);
        if (json)
        {
            JsonOutput.Print(session.Header.Devices);
            return;
        }

        foreach (var (role, device) in session.Header.Devices)
        {
            Console.WriteLine(Messages.Plain($"{role}: {device.Identity}"));
            Messages.Table("    ", device.Settings.Select(setting => new[] { setting.Key, setting.Value }));
            Messages.Warn(device.Warnings);
        }
    }
}
