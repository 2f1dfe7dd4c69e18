global using ElaaLab.Campaigns;
global using ElaaLab.Files;
global using ElaaLab.Live.Hosting;
global using Microsoft.AspNetCore.Http;
global using Microsoft.AspNetCore.Routing;
