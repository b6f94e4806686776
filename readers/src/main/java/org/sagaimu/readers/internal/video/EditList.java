package org.sagaimu.readers.internal.video;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jcodec.containers.mp4.boxes.Edit;
import org.jcodec.containers.mp4.boxes.TrakBox;

/**
 * The part of an MP4 track that is shown. A clip that was trimmed without encoding it again still holds the frames
 * back to the last key frame, and only its edit list hides them.
 *
 * @param delayS how long nothing is shown
 * @param first the first time that is shown, in the track's ticks
 */
record EditList(double delayS, long first, double durationS, int ticksPerSecond) {
    private static final long EMPTY_EDIT = -1;

    /** Empty if the list joins several parts, or changes the speed. */
    static Optional<EditList> of(TrakBox track, double movieTicksPerSecond) {
        List<Edit> edits = Objects.requireNonNullElse(track.getEdits(), List.of());
        if (edits.isEmpty()) {
            return Optional.of(new EditList(0, 0, Double.POSITIVE_INFINITY, track.getTimescale()));
        }
        List<Edit> before = edits.subList(0, edits.size() - 1);
        Edit shown = edits.get(edits.size() - 1);
        if (shown.getRate() != 1 || before.stream().anyMatch(edit -> edit.getMediaTime() != EMPTY_EDIT)) {
            return Optional.empty();
        }
        return Optional.of(new EditList(
                before.stream().mapToLong(Edit::getDuration).sum() / movieTicksPerSecond,
                shown.getMediaTime(),
                shown.getDuration() == 0 ? Double.POSITIVE_INFINITY : shown.getDuration() / movieTicksPerSecond,
                track.getTimescale()));
    }

    /** When the frame with this time in the track is shown. Empty if it was cut. */
    OptionalDouble shownAtS(long ticks) {
        double timeS = (ticks - first) / (double) ticksPerSecond;
        return timeS >= 0 && timeS < durationS ? OptionalDouble.of(delayS + timeS) : OptionalDouble.empty();
    }
}
