package io.grantlog.infra.embedded;

import de.bwaldvogel.mongo.MongoServer;
import de.bwaldvogel.mongo.backend.memory.MemoryBackend;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** mongo-java-server, in memory. What it holds is rebuilt from the log at each start. */
public record EmbeddedMongo(MongoServer server, int port) implements AutoCloseable {
  public static EmbeddedMongo start(int port) {
    return start(port, new PackedBackend());
  }

  public static EmbeddedMongo start(int port, MemoryBackend backend) {
    MongoServer server = new MongoServer(backend);
    server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 1, 2);
    return new EmbeddedMongo(server, port);
  }

  public String uri() {
    return "mongodb://" + Ports.LOOPBACK + ":" + port;
  }

  @Override
  public void close() {
    server.shutdownNow();
  }
}
