package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.header.Quantity;
import org.sagaimu.readers.internal.header.Triple;
import org.sagaimu.readers.internal.table.SourceFile;

/** Decides, from the first rows of a recording's tables, which columns give each sensor and in what unit. */
final class SensorChoice {
    /** Three columns of a table, with their first samples. */
    record Offer(
            TableFeed feed,
            Triple triple,
            Samples first,
            @Nullable Quantity quantity) {
        Offer(TableFeed feed, Triple triple, Samples first) {
            this(feed, triple, first, triple.quantity());
        }

        /** Without the zeros of an idle device, which say nothing of the unit. */
        Samples readings() {
            Samples readings = first.where(row -> !first.isZero(row));
            return readings.size() < 2 ? first : readings;
        }

        /** What the tables of one logger have in common. */
        String logger() {
            return feed.heading().names() + " " + triple.title();
        }
    }

    /**
     * Columns that are read.
     *
     * @param unit none for the magnetometer, whose scale does not matter
     */
    record Pick(Offer offer, Sensor sensor, @Nullable Unit unit) {
        boolean isGravity() {
            return offer.quantity == Quantity.GRAVITY;
        }

        String description() {
            return (isGravity() ? "gravity, added to acc," : sensor.id()) + " from '" + offer.triple.title()
                    + "' and its y and z" + (unit == null ? "" : " in " + unit.id());
        }
    }

    private final List<Offer> offers;
    private final TableSettings settings;

    SensorChoice(List<Offer> offers, TableSettings settings) {
        offers.stream()
                .filter(offer -> offer.first.size() < 2)
                .forEach(offer -> offer.feed.file.warn(
                        "'" + offer.triple.title() + "' is left out because no rows have all its axes"));
        this.offers = offers.stream()
                .filter(offer -> offer.first.size() >= 2)
                .map(offer -> settings.gyroUnit() == null ? asGravityIfSo(offer) : offer)
                .toList();
        this.settings = settings;
    }

    /** The g of gx, gy and gz may stand for gravity, which turns but keeps its size, as no rotation does. */
    private static Offer asGravityIfSo(Offer offer) {
        if (offer.quantity != Quantity.ROTATION
                || offer.triple.unit() != null
                || !offer.triple.stem().equals("g")) {
            return offer;
        }
        Samples values = offer.readings();
        boolean gravity = values.spread() > 1e-4 * values.norm(0)
                && Unit.ofGravity(values.normPercentile(50))
                        .filter(unit -> values.normPercentile(5) > 0.97 * unit.perSagaUnit()
                                && values.normPercentile(95) < 1.03 * unit.perSagaUnit())
                        .isPresent();
        if (!gravity) {
            return offer;
        }
        offer.feed.file.warn(
                "'" + offer.triple.title()
                        + "' and its y and z are taken to be gravity, as their size is always 1 g; --gyro-unit makes them rotation");
        return new Offer(offer.feed, offer.triple, offer.first, Quantity.GRAVITY);
    }

    /** An empty list of {@code wanted} sensors asks for all. An unclear unit of another sensor refuses nothing. */
    List<Pick> picks(List<Sensor> wanted, Units units) {
        Predicate<Sensor> wants = sensor -> wanted.isEmpty() || wanted.contains(sensor);
        List<Pick> picks = new ArrayList<>(wants.test(Sensor.ACC) ? acceleration(units) : List.of());
        double accSpreadG = picks.stream()
                .filter(pick -> pick.unit != null)
                .mapToDouble(pick -> pick.offer.first.spread()
                        / Objects.requireNonNull(pick.unit).perSagaUnit())
                .sum();
        if (wants.test(Sensor.GYRO)) {
            best(of(Quantity.ROTATION))
                    .ifPresent(gyro -> picks.add(new Pick(
                            gyro,
                            Sensor.GYRO,
                            stated(gyro, settings.gyroUnit())
                                    .orElseGet(() -> units.rotation(
                                            gyro.feed.file,
                                            gyro.logger(),
                                            gyro.first,
                                            settings.accUnit(),
                                            accSpreadG)))));
        }
        if (wants.test(Sensor.MAG)) {
            best(of(Quantity.FIELD)).ifPresent(field -> picks.add(new Pick(field, Sensor.MAG, null)));
        }
        return picks;
    }

    /** Acceleration with gravity where there is any; or else the sum of its two parts; or else what there is. */
    private List<Pick> acceleration(Units units) {
        List<Offer> named = Stream.concat(of(Quantity.ACCELERATION).stream(), of(Quantity.LINEAR).stream())
                .toList();
        List<Offer> all = named.isEmpty() ? unnamed() : named;
        Pick gravity = of(Quantity.GRAVITY).stream()
                .findFirst()
                .flatMap(offer -> Optional.ofNullable(settings.accUnit())
                        .or(() -> Unit.ofGravity(offer.readings().normPercentile(50)))
                        .map(unit -> new Pick(offer, Sensor.ACC, unit)))
                .orElse(null);
        List<Offer> whole = all.size() == 1 && gravity == null
                ? all
                : all.stream().filter(offer -> holdsGravity(offer, gravity)).toList();
        Offer acc = best(whole.isEmpty() ? all : whole).orElse(null);
        if (acc == null) {
            return List.of();
        }
        Unit unit = stated(acc, settings.accUnit())
                .or(() -> gravity == null ? Optional.empty() : unitBeside(gravity, acc, !whole.isEmpty()))
                .orElseGet(() -> units.acceleration(
                        acc.feed.file, acc.logger(), acc.readings(), acc.quantity == Quantity.LINEAR));
        Pick pick = new Pick(acc, Sensor.ACC, unit);
        if (gravity == null || !whole.isEmpty()) {
            return List.of(pick);
        }
        acc.feed.file.warn("its acceleration has no gravity, judging by its values, so the recorded gravity is added");
        return List.of(pick, gravity);
    }

    /**
     * However strong the motion, vertical acceleration averages to nothing, as a body does not rise ever faster. So the
     * mean along the recorded gravity is 1 g or 0. Without that, the steady part of the acceleration must show it.
     */
    private boolean holdsGravity(Offer acc, @Nullable Pick gravity) {
        Unit known = (acc.triple.unit() != null || gravity == null) ? acc.triple.unit() : gravity.unit;
        double along = gravity == null ? Double.NaN : GravitySum.meanAlong(acc.readings(), gravity.offer.first);
        return (known == null || Double.isNaN(along))
                ? Unit.ofGravity(acc.readings().steadyNorm())
                        .filter(unit -> known == null || unit.equals(known))
                        .isPresent()
                : Math.abs(along) > 0.5 * known.perSagaUnit();
    }

    /** The unit of acceleration, as the recorded gravity shows it. */
    private static Optional<Unit> unitBeside(Pick gravity, Offer acc, boolean whole) {
        Optional<Unit> unit = whole
                ? Unit.ofGravity(Math.abs(GravitySum.meanAlong(acc.readings(), gravity.offer.first)))
                : Optional.ofNullable(gravity.unit);
        unit.ifPresent(found -> acc.feed.file.warn(found.inferenceWarning()));
        return unit;
    }

    /** Columns that are only x, y and z count as acceleration if they hold gravity, or if its unit is stated. */
    private List<Offer> unnamed() {
        List<Offer> bare = of(null).stream()
                .filter(offer -> settings.accUnit() != null
                        || Unit.ofGravity(offer.readings().steadyNorm()).isPresent())
                .toList();
        bare.forEach(offer -> offer.feed.file.warn(
                "x, y and z name no sensor, and are taken to be acceleration; --columns states it"));
        return bare;
    }

    private List<Offer> of(@Nullable Quantity quantity) {
        return offers.stream().filter(offer -> offer.quantity == quantity).toList();
    }

    private static Optional<Offer> best(List<Offer> rivals) {
        List<Offer> ranked = rivals.stream()
                .sorted(Comparator.comparingInt(offer -> offer.triple.rank()))
                .toList();
        if (ranked.size() > 1
                && ranked.get(0).triple.rank() == ranked.get(1).triple.rank()) {
            SourceFile file = ranked.get(0).feed.file;
            String title = ranked.get(0).triple.title();
            if (file.equals(ranked.get(1).feed.file)
                    && title.equalsIgnoreCase(ranked.get(1).triple.title())) {
                throw new BadInputException(
                        file.place(), "two columns are named " + title, "Rename one, or skip one with - in --columns");
            }
            file.warn(
                    "'" + title + "' is read, and not '" + ranked.get(1).triple.title() + "' of "
                            + ranked.get(1).feed.file.name() + "; --columns or a manifest chooses");
        }
        return ranked.stream().findFirst();
    }

    private static Optional<Unit> stated(Offer offer, @Nullable Unit byUser) {
        Unit inHeader = offer.triple.unit();
        if (byUser != null && inHeader != null && !byUser.equals(inHeader)) {
            offer.feed.file.warn("the header says " + inHeader.id() + ", but the stated " + byUser.id() + " is used");
        }
        return Optional.ofNullable(byUser != null ? byUser : inHeader);
    }
}
