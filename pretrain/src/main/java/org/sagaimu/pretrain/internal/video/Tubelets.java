package org.sagaimu.pretrain.internal.video;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.clip.ClipReader;
import org.sagaimu.data.internal.clip.Square;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.pretrain.internal.backbone.Transformer;

/**
 * Ten small grey frames, one drawn from each tenth of the window, under a space-time transformer. As in VideoMAE, a
 * token is a square of pixels through two frames. The clip's mean frame is taken away, which leaves what moves: that is
 * what an IMU can know of, and a small model could otherwise tell clips apart by their scenery.
 */
public final class Tubelets implements VideoSide {
    private static final int FRAMES = 10;
    private static final int CHOICES = 4;
    private static final int SIZE = 32;
    private static final int SQUARE = 8;
    private static final int DEPTH = 2;
    private static final int ACROSS = SIZE / SQUARE;
    /** How many pixels a clip may be moved each way, so that no pixel can be learned by heart. */
    private static final int JITTER = 1;

    private final Map<Integer, byte[][]> greyFrames = new HashMap<>();

    public Tubelets(ClipReader reader, Dataset data, int[] windows) {
        reader.frames(
                data,
                windows,
                FRAMES * CHOICES,
                Square.stretched(SIZE),
                (window, frames) -> greyFrames.put(
                        window, Arrays.stream(frames).map(Tubelets::grey).toArray(byte[][]::new)));
    }

    private static byte[] grey(byte[] rgb) {
        byte[] grey = new byte[SIZE * SIZE];
        for (int i = 0; i < grey.length; i++) {
            grey[i] =
                    (byte) (((rgb[i] & 0xFF) + (rgb[grey.length + i] & 0xFF) + (rgb[2 * grey.length + i] & 0xFF)) / 3);
        }
        return grey;
    }

    @Override
    public Shape shape() {
        return new Shape(DEPTH * SQUARE * SQUARE, FRAMES / DEPTH * ACROSS * ACROSS);
    }

    @Override
    public void draw(int window, Random random, float[] into) {
        byte[][] all = Objects.requireNonNull(greyFrames.get(window));
        byte[][] frames = new byte[FRAMES][];
        Arrays.setAll(frames, tenth -> all[tenth * CHOICES + random.nextInt(CHOICES)]);
        int down = random.nextInt(2 * JITTER + 1) - JITTER;
        int right = random.nextInt(2 * JITTER + 1) - JITTER;
        int tokens = shape().steps();
        double squares = 0;
        for (int row = 0; row < SIZE; row++) {
            for (int column = 0; column < SIZE; column++) {
                int pixel = inside(row + down) * SIZE + inside(column + right);
                float mean = 0;
                for (byte[] frame : frames) {
                    mean += (frame[pixel] & 0xFF) / (float) FRAMES;
                }
                for (int t = 0; t < FRAMES; t++) {
                    float change = (frames[t][pixel] & 0xFF) - mean;
                    int feature = (t % DEPTH * SQUARE + row % SQUARE) * SQUARE + column % SQUARE;
                    into[feature * tokens + (t / DEPTH * ACROSS + row / SQUARE) * ACROSS + column / SQUARE] = change;
                    squares += change * change;
                }
            }
        }
        float scale = (float) (1 / Math.sqrt(squares / into.length + 1));
        for (int i = 0; i < into.length; i++) {
            into[i] *= scale;
        }
    }

    private static int inside(int pixel) {
        return Math.max(0, Math.min(SIZE - 1, pixel));
    }

    @Override
    public Node encoder(Node clip) {
        Node tokens = clip.then(new Layer.Linear("video.tubelet", 64), new Layer.Position("video.position", 0.2));
        return new Transformer(4, 128, 2)
                .apply(tokens, "video", tokens.shape().steps())
                .moments()
                .standardised("video");
    }
}
