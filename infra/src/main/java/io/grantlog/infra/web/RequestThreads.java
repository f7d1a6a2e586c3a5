package io.grantlog.infra.web;

import io.grantlog.kernel.log.Threads;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.tomcat.util.threads.TaskQueue;
import org.apache.tomcat.util.threads.TaskThreadFactory;
import org.apache.tomcat.util.threads.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Runs Tomcat's requests. Waking a thread for each costs more than a check does, so there is one
 * seat for each core, and a seated thread goes from one request to the next.
 *
 * <p>A thread whose request may have to wait gives its seat up first, with {@link #mayWait}. If one
 * waits unannounced and the queue stands still for a moment, every queued request gets a thread of
 * its own. So a slow request delays the others by milliseconds at most.
 */
public final class RequestThreads implements Executor, AutoCloseable {
  /** More than changes, reads and streams may wait at once, so that checks always get one. */
  private static final int MAX_THREADS = 720;

  private static final Duration STANDSTILL = Duration.ofMillis(2);

  /** A seated thread gets through so many sooner than another would wake. */
  private static final int SHORT_QUEUE = 2;

  private static final ThreadLocal<Runner> CURRENT = new ThreadLocal<>();

  private final int seats;
  private final ThreadPoolExecutor pool;
  private final Thread watcher = new Thread(this::watch, "request watcher");

  private final Deque<Runnable> queued = new ArrayDeque<>();
  private final Set<Runner> seated = new HashSet<>();
  private long taken;
  private boolean watched;

  private RequestThreads(int seats) {
    this.seats = seats;
    TaskQueue overflow = new TaskQueue();
    pool =
        new ThreadPoolExecutor(
            0,
            MAX_THREADS,
            1,
            TimeUnit.MINUTES,
            overflow,
            new TaskThreadFactory("request-", true, Thread.NORM_PRIORITY));
    overflow.setParent(pool);
  }

  public static RequestThreads start(int seats) {
    RequestThreads threads = new RequestThreads(seats);
    threads.watcher.setDaemon(true);
    threads.watcher.start();
    return threads;
  }

  @Override
  public void execute(Runnable request) {
    Runner runner;
    synchronized (this) {
      queued.add(request);
      runner = seatOneMore();
      if (!watched) {
        watched = true;
        notifyAll();
      }
    }
    launch(runner);
  }

  /** Says that the calling thread's request may take long. */
  void mayWait() {
    Runner runner;
    synchronized (this) {
      runner = seated.remove(CURRENT.get()) ? seatOneMore() : null;
    }
    launch(runner);
  }

  private @Nullable Runner seatOneMore() {
    if (queued.size() <= SHORT_QUEUE * seated.size() || seated.size() >= seats) {
      return null;
    }
    Runner runner = new Runner();
    seated.add(runner);
    return runner;
  }

  private void launch(@Nullable Runner runner) {
    if (runner != null) {
      pool.execute(runner);
    }
  }

  /** Null if there is nothing to do, or the runner has lost its seat and none is free. */
  private synchronized @Nullable Runnable nextFor(Runner runner) {
    if (queued.isEmpty() || (seated.add(runner) && seated.size() > seats)) {
      seated.remove(runner);
      return null;
    }
    taken++;
    return queued.remove();
  }

  private final class Runner implements Runnable {
    @Override
    public void run() {
      CURRENT.set(this);
      try {
        for (Runnable request = nextFor(this); request != null; request = nextFor(this)) {
          request.run();
        }
      } finally {
        // After a request that threw, this frees the seat.
        mayWait();
        CURRENT.remove();
      }
    }
  }

  private void watch() {
    try {
      while (true) {
        long seen = awaitWork();
        Thread.sleep(STANDSTILL.toMillis());
        takeIfStandingStill(seen).forEach(pool::execute);
      }
    } catch (InterruptedException | RejectedExecutionException closing) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized long awaitWork() throws InterruptedException {
    while (!watched) {
      wait();
    }
    return taken;
  }

  private synchronized List<Runnable> takeIfStandingStill(long seen) {
    if (taken != seen) {
      return List.of();
    }
    List<Runnable> stuck = List.copyOf(queued);
    queued.clear();
    seated.clear();
    watched = false;
    return stuck;
  }

  @Override
  public void close() {
    Threads.stop(watcher);
    pool.shutdownNow();
  }
}
