CREATE TABLE `confirmations` (
	`prompt_id` text PRIMARY KEY NOT NULL,
	`subject` text NOT NULL,
	`asked_at` integer NOT NULL,
	`command` blob NOT NULL
);
--> statement-breakpoint
CREATE TABLE `direct_chats` (
	`room_id` text PRIMARY KEY NOT NULL,
	`trusted` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `handled_events` (
	`event_id` text PRIMARY KEY NOT NULL,
	`at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `room_upgrades` (
	`old_room_id` text PRIMARY KEY NOT NULL,
	`new_room_id` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `tasks` (
	`sequence` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`name` text NOT NULL,
	`key` text,
	`queue` text,
	`due_at` integer NOT NULL,
	`payload` blob NOT NULL,
	`steps` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `tasks_id_unique` ON `tasks` (`id`);--> statement-breakpoint
CREATE TABLE `throttles` (
	`key` text PRIMARY KEY NOT NULL,
	`until` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `invitations` (
	`room_id` text PRIMARY KEY NOT NULL,
	`at` integer NOT NULL,
	`invitation` blob NOT NULL
);
--> statement-breakpoint
CREATE TABLE `link_decisions` (
	`entry` text PRIMARY KEY NOT NULL,
	`kind` text,
	`unlisted` text NOT NULL,
	`decided_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `audit` (
	`id` text PRIMARY KEY NOT NULL,
	`at` integer NOT NULL,
	`kind` text NOT NULL,
	`rule` text NOT NULL,
	`status` text NOT NULL,
	`room_id` text,
	`subject` text,
	`details` blob NOT NULL,
	`actor_subject` text,
	`actor` blob
);
--> statement-breakpoint
CREATE INDEX `audit_at` ON `audit` (`at`);--> statement-breakpoint
CREATE INDEX `audit_subject` ON `audit` (`subject`);--> statement-breakpoint
CREATE TABLE `outbox` (
	`sequence` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`queued_at` integer NOT NULL,
	`action` blob NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `outbox_id_unique` ON `outbox` (`id`);--> statement-breakpoint
CREATE TABLE `slots` (
	`name` text PRIMARY KEY NOT NULL,
	`value` blob NOT NULL
);
