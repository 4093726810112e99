// Runs before each test file that shares its process. The file gets the project's modules anew, and packages stay loaded.
import { vi } from "vitest";

vi.resetModules();
