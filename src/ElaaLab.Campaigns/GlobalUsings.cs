global using ElaaLab.Campaigns.Devices;
global using ElaaLab.Campaigns.Running;
global using ElaaLab.Files;
global using ElaaLab.Files.Yaml;
global using ElaaLab.Plugins;
global using ElaaLab.Recordings;
