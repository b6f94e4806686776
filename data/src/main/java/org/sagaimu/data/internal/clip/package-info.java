/** The interface through which training reads the clips that go with windows. */
package org.sagaimu.data.internal.clip;
