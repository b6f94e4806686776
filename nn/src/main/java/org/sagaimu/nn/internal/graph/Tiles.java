package org.sagaimu.nn.internal.graph;

/** A whole cut into equal tiles, which are numbered along time and then along the features. */
public record Tiles(Shape whole, Shape tile) {
    public Tiles {
        if (whole.features() % tile.features() != 0 || whole.steps() % tile.steps() != 0) {
            throw new IllegalArgumentException(
                    "a window of " + whole.steps() + " steps is no multiple of " + tile.steps());
        }
    }

    public int alongFeatures() {
        return whole.features() / tile.features();
    }

    public int alongTime() {
        return whole.steps() / tile.steps();
    }

    public int count() {
        return alongFeatures() * alongTime();
    }

    public int firstFeature(int number) {
        return number / alongTime() * tile.features();
    }

    public int firstStep(int number) {
        return number % alongTime() * tile.steps();
    }
}
