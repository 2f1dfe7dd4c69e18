using System.Text;
using ElaaLab.Formats.Import;

namespace ElaaLab.Recordings.Tests;

/// <summary>Damages a file in seeded ways. A reader must then give a result or a refusal, never any other failure.</summary>
internal static class Mutations
{
    private static readonly byte[][] Insertions =
    [
        .. new[] { "\n", " ", ",", ";", "\"", "!", "#", "[", "-", ".", "e999", "nan", "99999999999", "0",
            "\n[Number of Ports] 900\n" }.Select(Encoding.UTF8.GetBytes),
        [0], [0xFF, 0xFF, 0xFF, 0x7F], [.. Enumerable.Repeat((byte)0xFF, 8)],
    ];

    /// <summary>A longer hunt can be asked for.</summary>
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("ELAALAB_MUTATION_ROUNDS"), out int rounds)
        ? rounds
        : 1;

    public static void AssertHandled(byte[] original, int count, string path, Action<string> read)
    {
        int refused = 0;
        for (int seed = 0; seed < count * Rounds; seed++)
        {
            File.WriteAllBytes(path, Mutate(original, new Random(seed)));
            Exception? failure = Record.Exception(() => read(path));
            if (failure is not (null or InputException or DoubtException))
            {
                Assert.Fail($"Mutation {seed}: {failure}");
            }

            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, (count * Rounds) - 1);
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (int change = random.Next(3); change >= 0 && bytes.Length > 0; change--)
        {
            // Headers come first, and most of a small HDF5 file is padding.
            int at = random.Next(random.Next(2) == 0 ? bytes.Length : Math.Min(bytes.Length, 150));
            for (int tries = 0; tries < 5 && bytes[at] == 0; tries++)
            {
                at = random.Next(bytes.Length);
            }

            byte[] text = Insertions[random.Next(Insertions.Length)];
            int After(int length) => Math.Min(bytes.Length, at + length);
            bytes = random.Next(12) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[After(random.Next(1, 30))..]],
                2 => [.. bytes[..After(random.Next(1, 60))], .. bytes[at..]],
                3 => [.. bytes[..at], .. text, .. bytes[at..]],
                < 8 => [.. bytes[..at], .. text, .. bytes[After(text.Length)..]],
                _ => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[After(1)..]],
            };
        }

        return bytes;
    }
}
