package org.sagaimu.readers.internal.video;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jcodec.api.specific.AVCMP4Adaptor;
import org.jcodec.codecs.h264.H264Utils;
import org.jcodec.codecs.h264.io.model.SeqParameterSet;
import org.jcodec.common.Codec;
import org.jcodec.common.DemuxerTrackMeta;
import org.jcodec.common.io.NIOUtils;
import org.jcodec.common.io.SeekableByteChannel;
import org.jcodec.common.logging.Logger;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Packet;
import org.jcodec.common.model.Picture;
import org.jcodec.common.model.Size;
import org.jcodec.containers.mp4.MP4Packet;
import org.jcodec.containers.mp4.boxes.NodeBox;
import org.jcodec.containers.mp4.demuxer.AbstractMP4DemuxerTrack;
import org.jcodec.containers.mp4.demuxer.MP4Demuxer;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.clip.Square;

/**
 * Decodes progressive 8-bit 4:2:0 H.264 in an unfragmented MP4 through JCodec, which needs no native library. JCodec
 * meets anything else with whatever exception comes first.
 */
final class JavaDecoder implements Decoder {
    private static final int MAX_PIXELS_OF_A_SMALL_CLIP = 320 * 240;

    static {
        // It would write to standard output, where results go.
        Logger.addSink(message -> {});
    }

    private final SeekableByteChannel channel;
    private final String place;
    private final Square square;
    private final AbstractMP4DemuxerTrack track;
    private final EditList edits;
    private final Size size;
    private final int quarterTurns;
    private final ColourMatrix colours;
    private final AVCMP4Adaptor codec;
    private final byte[][] buffer;

    private JavaDecoder(SeekableByteChannel channel, String place, Square square) throws IOException {
        this.channel = channel;
        this.place = place;
        this.square = square;
        MP4Demuxer file = MP4Demuxer.createMP4Demuxer(channel);
        track = (AbstractMP4DemuxerTrack) file.getVideoTrack();
        DemuxerTrackMeta meta = track.getMeta();
        SeqParameterSet stream = H264Utils.readSPS(
                H264Utils.getRawSPS(meta.getCodecPrivate().duplicate()).get(0));
        boolean fragmented = NodeBox.findFirst(file.getMovie(), NodeBox.class, "mvex") != null;
        if (meta.getCodec() != Codec.H264
                || fragmented
                || !stream.frameMbsOnlyFlag
                || stream.bitDepthLumaMinus8 != 0
                || stream.chromaFormatIdc != ColorSpace.YUV420J) {
            throw new UnsupportedOperationException();
        }
        edits = EditList.of(track.getBox(), file.getMovie().getTimescale()).orElseThrow();
        size = H264Utils.getPicSize(stream);
        quarterTurns = meta.getOrientation().ordinal();
        colours = ColourMatrix.of(stream.vuiParams);
        codec = new AVCMP4Adaptor(meta);
        buffer = codec.allocatePicture();
    }

    /** Empty if the clip is of another kind, or its header is damaged. */
    static Optional<JavaDecoder> open(Path clip, String place, Square square) throws IOException {
        SeekableByteChannel channel = NIOUtils.readableChannel(clip.toFile());
        try {
            return Optional.of(new JavaDecoder(channel, place, square));
        } catch (IOException | RuntimeException unsupported) {
            channel.close();
            return Optional.empty();
        }
    }

    boolean isSmall() {
        return size.getWidth() * size.getHeight() <= MAX_PIXELS_OF_A_SMALL_CLIP;
    }

    @Override
    public Optional<Frame> next() {
        try {
            for (Packet packet = track.nextFrame(); packet != null; packet = track.nextFrame()) {
                // A frame that was cut is decoded too, since later ones refer to it.
                Picture picture = codec.decodeFrame(packet, buffer);
                OptionalDouble timeS = edits.shownAtS(((MP4Packet) packet).getMediaPts());
                if (timeS.isPresent()) {
                    return Optional.of(new Frame(timeS.getAsDouble(), () -> upright(scaled(picture))));
                }
            }
            return Optional.empty();
        } catch (IOException | RuntimeException e) {
            throw new BadInputException(
                    place,
                    "it is damaged, or uses parts of H.264 that JCodec lacks",
                    "Convert it: ffmpeg -i CLIP -an -c:v libx264 -profile:v baseline -pix_fmt yuv420p NEW.mp4");
        }
    }

    /** Each value is the mean of the pixels that it covers. */
    private byte[] scaled(Picture picture) {
        int side = square.size();
        int shorter = Math.min(picture.getCroppedWidth(), picture.getCroppedHeight());
        int width = square.cropped() ? shorter : picture.getCroppedWidth();
        int height = square.cropped() ? shorter : picture.getCroppedHeight();
        int firstColumn = picture.getStartX() + (picture.getCroppedWidth() - width) / 2;
        int firstRow = picture.getStartY() + (picture.getCroppedHeight() - height) / 2;
        byte[] scaled = new byte[square.bytes()];
        for (int i = 0; i < scaled.length; i++) {
            int row = i / side % side;
            int column = i % side;
            int top = firstRow + row * height / side;
            int left = firstColumn + column * width / side;
            int bottom = Math.max(top + 1, firstRow + (row + 1) * height / side);
            int right = Math.max(left + 1, firstColumn + (column + 1) * width / side);
            scaled[i] = (byte) mean(picture, i / (side * side), top, bottom, left, right);
        }
        return scaled;
    }

    private int mean(Picture picture, int colour, int top, int bottom, int left, int right) {
        byte[][] planes = picture.getData();
        int stride = picture.getWidth();
        int sum = 0;
        for (int row = top; row < bottom; row++) {
            for (int column = left; column < right; column++) {
                int chroma = row / 2 * (stride / 2) + column / 2;
                sum += colours.value(colour, planes[0][row * stride + column], planes[1][chroma], planes[2][chroma]);
            }
        }
        return sum / ((bottom - top) * (right - left));
    }

    /** Phones store a portrait clip on its side, with the number of clockwise quarter turns that show it. */
    private byte[] upright(byte[] picture) {
        int side = square.size();
        for (int turn = 0; turn < quarterTurns; turn++) {
            byte[] before = picture.clone();
            for (int i = 0; i < picture.length; i++) {
                picture[i] = before[i - i % (side * side) + (side - 1 - i % side) * side + i / side % side];
            }
        }
        return picture;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
