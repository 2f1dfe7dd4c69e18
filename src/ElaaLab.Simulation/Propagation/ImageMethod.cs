namespace ElaaLab.Simulation.Propagation;

/// <summary>The user's images in the walls of a convex room.</summary>
internal static class ImageMethod
{
    /// <summary>In metres. A ray that passes this near a corner counts for both walls.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>The images whose rays reach <paramref name="receiver"/>, those with the fewest bounces first.</summary>
    public static IReadOnlyList<Image> Find(IReadOnlyList<SceneWall> walls, Point3 user, Point3 receiver, int bounces)
    {
        // Follows the ray backwards: each leg must end on the wall that made its image, and not beyond another.
        bool Reaches(Image image, Point3 from)
        {
            if (image is not { Wall: { } wall, Parent: { } parent })
            {
                return true;
            }

            double near = wall.Distance(from), far = wall.Distance(image.Position);
            Point3 hit = from + ((image.Position - from) * (near / (near - far)));
            return far * wall.Distance(user) < 0
                && walls.All(other => other.Distance(hit) * Math.Sign(other.Distance(user)) > -Tolerance)
                && Reaches(parent, hit);
        }

        List<Image> found = [], generation = [new(user, 1, null, null)];
        for (int bounce = 0; bounce < bounces; bounce++)
        {
            generation = [.. from parent in generation
                             from wall in walls
                             where !ReferenceEquals(wall, parent.Wall) && wall.Reflection != 0
                             select new Image(wall.Mirror(parent.Position), parent.Reflection * wall.Reflection, wall, parent)];

            // A ray into a right-angled corner gives the same image in either order of the two walls.
            foreach (Image image in generation.Where(image => Reaches(image, receiver)))
            {
                if (!found.Exists(other => other.Position.DistanceTo(image.Position) < Tolerance))
                {
                    found.Add(image);
                }
            }
        }

        return found;
    }

    /// <summary>The image of <paramref name="Parent"/> in <paramref name="Wall"/>, with the product of its walls' reflections.</summary>
    internal sealed record Image(Point3 Position, double Reflection, SceneWall? Wall, Image? Parent);
}
