package org.sagaimu.data.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.sagaimu.core.internal.Warnings;

/**
 * Notices an accelerometer with all three signs reversed, as an iPhone's are against an Android phone's: its gravity
 * mostly points against the directions that are usual. A device that is worn upside down looks the same.
 */
public final class GravitySign {
    private static final double MIN_GRAVITY_G = 0.5;
    private static final double NEAR_COSINE = Math.cos(Math.toRadians(30));

    /** A direction is reversed if its opposite is this many times as usual. */
    private static final int ODDS = 10;

    private static final int FEWEST_WINDOWS = 5;
    private static final int MAX_WINDOWS = 60;
    private static final int FEWEST_USERS = 4;
    private static final int USUAL_WINDOWS = 300;
    private static final int MAX_NAMED = 5;

    private GravitySign() {}

    /** A warning if some users' gravity points against that of all the others. */
    public static Optional<String> amongUsers(Dataset data) {
        Map<String, List<Vector3D>> byUser = directionsByUser(data);
        if (byUser.size() < FEWEST_USERS) {
            return Optional.empty();
        }
        List<Map.Entry<String, Vector3D>> usual = Split.evenSample(
                byUser.entrySet().stream()
                        .flatMap(user -> user.getValue().stream().map(direction -> Map.entry(user.getKey(), direction)))
                        .toList(),
                USUAL_WINDOWS);
        return warning(
                byUser,
                user -> usual.stream()
                        .filter(seen -> !seen.getKey().equals(user))
                        .map(Map.Entry::getValue)
                        .toList(),
                "the other users'",
                "state each file's in a manifest's column axes");
    }

    /** A warning if some users' gravity points against a sample of the directions that a model was trained on. */
    public static Optional<String> againstTraining(Dataset data, List<Vector3D> trained) {
        return warning(directionsByUser(data), user -> trained, "the training data's", remedy(data));
    }

    /** What to do if the whole dataset has the other sign. */
    public static String remedy(Dataset data) {
        return "--axes " + data.windowing().axes().then(Axes.IOS) + " reverses it";
    }

    private static Optional<String> warning(
            Map<String, List<Vector3D>> byUser, Function<String, List<Vector3D>> usual, String whose, String remedy) {
        List<String> users = byUser.keySet().stream()
                .filter(user -> areReversed(byUser.getOrDefault(user, List.of()), usual.apply(user)))
                .toList();
        if (users.isEmpty()) {
            return Optional.empty();
        }
        String names = Warnings.firstFew(users, MAX_NAMED, Function.identity());
        return Optional.of((users.get(0).isEmpty() ? "" : "user " + names + ": ")
                + "gravity points opposite to " + whose
                + ". Unless the device is upside down, its accelerometer has the other sign, as iOS has to Android; "
                + remedy);
    }

    private static boolean areReversed(List<Vector3D> directions, List<Vector3D> usual) {
        long reversed = directions.stream()
                .filter(direction -> countNear(direction.negate(), usual) > ODDS * countNear(direction, usual))
                .count();
        return directions.size() >= FEWEST_WINDOWS && 2 * reversed > directions.size();
    }

    private static long countNear(Vector3D direction, List<Vector3D> others) {
        return others.stream()
                .filter(other -> other.dotProduct(direction) > NEAR_COSINE)
                .count();
    }

    /** Windows without a user count as one user's. */
    private static Map<String, List<Vector3D>> directionsByUser(Dataset data) {
        return IntStream.range(0, data.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        window -> data.recordings()
                                .get(data.recording(window))
                                .labels()
                                .getOrDefault(LabelTrack.USER, ""),
                        TreeMap::new,
                        Collectors.collectingAndThen(Collectors.toList(), windows -> directions(data, windows))));
    }

    private static List<Vector3D> directions(Dataset data, List<Integer> windows) {
        if (!data.windowing().sensors().contains(Sensor.ACC)) {
            return List.of();
        }
        return Split.evenSample(windows, MAX_WINDOWS).stream()
                .map(window -> meanAcceleration(data.window(window), data.length()))
                .filter(gravity -> gravity.getNorm() > MIN_GRAVITY_G)
                .map(Vector3D::normalize)
                .toList();
    }

    private static Vector3D meanAcceleration(float[] window, int length) {
        double[] mean = new double[Sensor.AXES];
        for (int i = 0; i < Sensor.AXES * length; i++) {
            mean[i / length] += window[i] / length;
        }
        return new Vector3D(mean);
    }
}
