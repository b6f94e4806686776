/** Results for people: self-contained HTML pages, figures and plain text. */
package org.sagaimu.api.internal.report;
