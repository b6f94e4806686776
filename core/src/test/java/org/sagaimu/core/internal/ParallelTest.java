package org.sagaimu.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParallelTest {
    private static final List<Integer> ITEMS = IntStream.range(0, 500).boxed().toList();

    @Test
    void oneThreadDoesAllTheWorkOfAJobThatIsLimitedToOne() {
        Set<Thread> used = ConcurrentHashMap.newKeySet();
        List<Integer> doubled = Parallel.withThreads(
                1,
                () -> Parallel.map(ITEMS, item -> {
                    IntStream.range(0, 50).parallel().forEach(inner -> used.add(Thread.currentThread()));
                    return 2 * item;
                }));
        assertThat(doubled).isEqualTo(ITEMS.stream().map(item -> 2 * item).toList());
        assertThat(used).hasSize(1);
    }

    @Test
    void moreJobsThanCoresRunAtOnce() {
        int jobs = Runtime.getRuntime().availableProcessors() + 3;
        Phaser allStarted = new Phaser(jobs);
        Parallel.forEach(ITEMS.subList(0, jobs), jobs, item -> allStarted.arriveAndAwaitAdvance());
        assertThat(allStarted.getPhase()).isEqualTo(1);
    }

    @Test
    void theFirstItemsFailureIsThrown() {
        assertThatThrownBy(() -> Parallel.withThreads(
                        2,
                        () -> Parallel.map(ITEMS, item -> {
                            if (item >= 100) {
                                throw new IllegalStateException("item " + item);
                            }
                            return item;
                        })))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("item 100");
    }
}
