package org.sagaimu.nn.internal.inference;

import java.lang.ref.Cleaner;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;

/**
 * An engine that lends a network's session out again after it is closed, because opening one takes far longer than a
 * window does. The sessions are closed with this engine, or when it becomes unreachable. Thread-safe.
 */
public final class KeptSessions implements Engine, AutoCloseable {
    private static final Cleaner CLEANER = Cleaner.create();

    private final Engine engine;
    private final Idle idle = new Idle();

    public KeptSessions(Engine engine) {
        this.engine = engine;
        CLEANER.register(this, idle::close);
    }

    @Override
    public Session open(Graph graph, List<Term> terms, Set<String> frozen) {
        return engine.open(graph, terms, frozen);
    }

    @Override
    public Session open(Network network) {
        Session kept = idle.take(network);
        return new Loan(network, kept == null ? engine.open(network) : kept);
    }

    @Override
    public void close() {
        idle.close();
    }

    private final class Loan implements Session {
        private final Network network;
        private final Session session;

        Loan(Network network, Session session) {
            this.network = network;
            this.session = session;
        }

        @Override
        public void load(float[] parameters) {
            throw new IllegalStateException("a kept session keeps its network's parameters");
        }

        @Override
        public void predict(Batch batch, String output, float[][] into) {
            session.predict(batch, output, into);
        }

        @Override
        public double gradient(Batch batch, float[] gradient) {
            return session.gradient(batch, gradient);
        }

        @Override
        public void close() {
            idle.put(network, session);
        }
    }

    private static final class Idle {
        private final IdentityHashMap<Network, Deque<Session>> sessions = new IdentityHashMap<>();

        synchronized @Nullable Session take(Network network) {
            Deque<Session> own = sessions.get(network);
            return own == null ? null : own.poll();
        }

        synchronized void put(Network network, Session session) {
            sessions.computeIfAbsent(network, absent -> new ArrayDeque<>()).push(session);
        }

        synchronized void close() {
            sessions.values().forEach(own -> own.forEach(Session::close));
            sessions.clear();
        }
    }
}
