package io.grantlog.kernel.realm;

import io.grantlog.kernel.policy.Limitations;
import io.grantlog.kernel.value.Window;
import java.util.List;

/** A holder has a role once for each distinct set of limitations. */
public record RoleAssignment(Limitations limitations, Window window) {
  /** How most roles are held: once, without limits and for good. */
  public static final List<RoleAssignment> PLAINLY =
      List.of(new RoleAssignment(Limitations.NONE, Window.ALWAYS));

  /** One list for all plain holders takes no memory, and stays in the processor's cache. */
  static List<RoleAssignment> shared(List<RoleAssignment> assignments) {
    return assignments.equals(PLAINLY) ? PLAINLY : assignments;
  }
}
