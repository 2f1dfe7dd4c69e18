global using ElaaLab.Campaigns;
global using ElaaLab.Files;
global using ElaaLab.Live.Hosting;
