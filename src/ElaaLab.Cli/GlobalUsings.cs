global using System.CommandLine;
global using ElaaLab.Campaigns;
global using ElaaLab.Cli.Terminal;
global using ElaaLab.Files;
global using ElaaLab.Recordings;
