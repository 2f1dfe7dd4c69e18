using ElaaLab.Files.Yaml;
using ElaaLab.Plugins;

namespace ElaaLab.Cli.Commands;

internal static class DevicesCommand
{
    public static Command Create()
    {
        var campaign = Flag.Optional("campaign", "A campaign whose devices to open and identify.");
        var (plugins, json, yes) = (Flag.Plugins(), Flag.Json(), Flag.Yes());
        var command = new Command("devices", "List the plugins and their options, or check a campaign's connections.")
        {
            campaign, plugins, json, yes,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            await using ToolHost host = await ToolHost.StartAsync(parsed.GetValue(plugins));
            if (parsed.GetValue(campaign) is { } path)
            {
                await using DeviceSession session = await host.Runner.OpenDevicesAsync(
                    Campaign.Load(path), new ConsoleOperator(parsed.GetValue(yes)), resumed: false, warning => Messages.Warn(warning),
                    cancellation);
                Print(session.Header.Devices, parsed.GetValue(json));
            }
            else
            {
                List(host.Get<PluginCatalog>(), parsed.GetValue(json));
            }
        });
        return command;
    }

    private static void List(PluginCatalog catalog, bool json)
    {
        if (json)
        {
            var described = catalog.Plugins.Select(plugin => new
            {
                plugin.Name,
                plugin.Role,
                plugin.Description,
                Options = plugin.Options.Select(option =>
                    new { option.Key, Required = option.IsRequired, option.Unit, option.Description }),
            });
            JsonOutput.Print(new { Plugins = described, Skipped = catalog.Problems });
            return;
        }

        foreach (PluginInfo plugin in catalog.Plugins)
        {
            Console.WriteLine(Messages.Plain($"{plugin.Name} ({plugin.Role}): {plugin.Description}"));
            Messages.Table("    ", plugin.Options.Select(Row));
        }
    }

    private static string[] Row(YamlProperty option) => [option.Key, $"{(option.IsRequired ? "Required. " : "")}{option.Description}"];

    private static void Print(IReadOnlyDictionary<string, DeviceInfo> devices, bool json)
    {
        if (json)
        {
            JsonOutput.Print(devices);
            return;
        }

        foreach (var (role, device) in devices)
        {
            Console.WriteLine(Messages.Plain($"{role}: {device.Identity}"));
            Messages.Table("    ", device.Settings.Select(setting => new[] { setting.Key, setting.Value }));
            Messages.Warn(device.Warnings);
        }
    }
}
