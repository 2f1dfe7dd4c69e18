using System.Numerics;

namespace ElaaLab.Estimation.Tests.Rooms;

public class SelfCalibrationTests
{
    [Theory]
    [InlineData(0.03)]
    [InlineData(0)]
    public void The_ports_are_measured_and_the_user_is_placed_through_them(double diffuse)
    {
        var random = new Random(3);
        Complex[] logs =
            [.. Enumerable.Range(0, 160).Select(_ => Scene.Gaussian(random)).Select(z => new Complex(0.2 * z.Real, 0.5 * z.Imaginary))];
        Complex mean = logs.Aggregate(Complex.Add) / logs.Length;
        RoomScene room = RoomScene.Office with { Distortion = (_, n, _) => Complex.Exp(logs[n]), Diffuse = diffuse };

        ChannelEstimate estimate = room.Channel().Estimated();

        room.AssertFound(estimate, metres: 0.05);
        double error =
            Math.Sqrt(estimate.PortGains.Zip(logs, (gain, log) => Math.Pow((Complex.Log(gain) - log + mean).Magnitude, 2)).Average());
        Assert.InRange(error, 0, 0.08);
    }

    [Fact]
    public void Dead_ports_are_named_and_left_out()
    {
        RoomScene room = RoomScene.Office with { Strips = [new(new(0.9, 0.25, 0), 0.2)] };
        var random = new Random(4);

        ChannelEstimate estimate = room.Channel()
            .Changed((_, n, _, sample) => n is 30 or (>= 64 and < 72) ? Scene.Gaussian(random) * 0.1 : sample).Estimated();

        room.AssertFound(estimate, metres: 0.05);
        Assert.Single(estimate.Blockers);
        Assert.Contains("elements 31, 65-72,", Assert.Single(estimate.Warnings));
    }

    [Fact]
    public void A_sagging_rail_is_measured_and_does_not_move_the_user()
    {
        const double Sag = 0.0006, Half = 159 * 0.005 / 2;
        RoomScene room = RoomScene.Office with { Bend = p => new(Sag * ((1 / 3.0) - Math.Pow(p.Y / Half, 2)), 0, 0), Diffuse = 0.03 };

        ChannelEstimate estimate = room.Channel().Estimated();

        // Left in the data, this sag would move the user by 5 cm.
        Assert.InRange(estimate.User().Position!.Value.DistanceTo(room.User), 0, Math.Min(0.015, 4 * estimate.User().PositionSigma!.Value));
        Assert.Equal(Sag, estimate.Bend!.Sag, Math.Min(Sag / 3, 4 * estimate.Bend.SagSigma));
        Assert.Equal(-2 * Sag / 3, estimate.Bend.Offsets[0].X, Sag / 3);
    }
}
