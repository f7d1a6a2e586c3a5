package io.grantlog.command;

import io.grantlog.command.aggregate.Command;
import io.grantlog.command.aggregate.Draft;
import io.grantlog.command.change.Change;
import io.grantlog.command.change.Decided;
import io.grantlog.command.change.Decider;
import io.grantlog.command.realm.CreateRealm;
import io.grantlog.kernel.access.Caller;
import io.grantlog.kernel.error.Code;
import io.grantlog.kernel.error.Refusal;
import io.grantlog.kernel.json.Json;
import io.grantlog.kernel.log.Snapshot;
import io.grantlog.kernel.value.Id;
import java.time.Instant;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.axonframework.eventhandling.EventMessage;
import org.axonframework.test.aggregate.AggregateTestFixture;
import org.axonframework.test.aggregate.ResultValidator;
import org.axonframework.test.matchers.Matchers;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Given-when-then for one aggregate. Commands and events are written {@code AssignGroup {user:
 * 'ana', group: 'staff'}}, one to a line.
 */
abstract class AggregateRules<T> {
  private static final Id REALM = new Id("test");
  private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
  private static final Decider DECIDER = new Decider();
  private static final JsonMapper LENIENT =
      JsonMapper.builder()
          .enable(
              JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_PROPERTY_NAMES)
          .build();

  private final Class<T> type;
  private final BiFunction<String, Draft, T> factory;
  private Snapshot snapshot = Snapshot.unborn(REALM);

  AggregateRules(Class<T> type, BiFunction<String, Draft, T> factory) {
    this.type = type;
    this.factory = factory;
    run(new CreateRealm());
    given(
        """
        CreateGroup {group: 'staff'}
        CreateGroup {group: 'desk', parent: 'staff'}
        CreateGroup {group: 'board'}
        CreateUser {user: 'ana', groups: ['desk'], details: {login: 'ana'}}
        CreateUser {user: 'eve', groups: ['board']}
        CreateUser {user: 'dee'}
        CreateUser {user: 'sue'}
        PromoteSuperAdmin {user: 'sue'}
        SetAdminRights {user: 'dee', rights: {users: 'fullControl', groups: 'fullControl', roles: 'fullControl', managedGroups: ['staff']}}
        """);
  }

  final void given(String commands) {
    commands.lines().map(AggregateRules::command).forEach(this::run);
  }

  private void run(Command command) {
    Decided decided = DECIDER.decide(snapshot, Caller.root(REALM), Change.of(command), NOW);
    snapshot = snapshot.next(decided.state(), decided.touched(), snapshot.hash(), decided.vault());
  }

  final Then when(String command) {
    return when("root", command);
  }

  final Then when(String actor, String text) {
    Command command = command(text);
    Draft draft =
        new Draft(snapshot.state(), snapshot.vault(), new Caller(REALM, new Id(actor), null), NOW);
    AggregateTestFixture<T> fixture = new AggregateTestFixture<>(type);
    fixture.registerCommandTargetResolver(Decider.TARGETS);
    fixture.setReportIllegalStateChange(false);
    return new Then(fixture.givenState(() -> factory.apply(command.target(), draft)).when(command));
  }

  private static Command command(String text) {
    return Json.bind(fields(text), Change.TYPES.get(name(text)));
  }

  private static String name(String text) {
    return text.substring(0, text.indexOf(' '));
  }

  private static JsonNode fields(String text) {
    return LENIENT.readTree(text.substring(text.indexOf(' ')));
  }

  record Then(ResultValidator<?> result) {
    /** Exactly these events, each with at least the fields that are written. */
    void expect(String... events) {
      result
          .expectSuccessfulHandlerExecution()
          .expectEventsMatching(
              Matchers.<List<EventMessage<?>>>predicate(
                  emitted ->
                      emitted.size() == events.length
                          && IntStream.range(0, events.length)
                              .allMatch(i -> fits(emitted.get(i).getPayload(), events[i]))));
    }

    void expectNoChange() {
      result.expectSuccessfulHandlerExecution().expectNoEvents();
    }

    void expectRefusal(Code code) {
      result.expectException(
          Matchers.<Throwable>predicate(
              thrown -> thrown instanceof Refusal refusal && refusal.code() == code));
    }

    private static boolean fits(Object event, String expected) {
      JsonNode actual = Json.tree(event);
      return event.getClass().getSimpleName().equals(name(expected))
          && fields(expected)
              .propertyStream()
              .allMatch(field -> field.getValue().equals(actual.path(field.getKey())));
    }
  }
}
