CREATE TABLE `protection_cards` (
	`id` text PRIMARY KEY NOT NULL,
	`posted_at` integer NOT NULL,
	`deeds` blob NOT NULL
);
--> statement-breakpoint
CREATE TABLE `protection_joins` (
	`id` text PRIMARY KEY NOT NULL,
	`joined_at` integer NOT NULL
);
